'use client';

import { useId } from 'react';
import { Field } from './field.tsx';
import { useChoice, type SelectProps, type SelectViewProps } from './select.tsx';

/** A select input with all its choices in sight. */
export function RadioGroup({ input, ...props }: SelectProps) {
  return <RadioGroupView {...props} {...useChoice(input)} />;
}

export function RadioGroupView(props: SelectViewProps) {
  const { label, hint, placeholder = 'None', choices, optional, value, onChange, disabled } = props;
  const id = useId();
  const entries = optional ? [{ value: null, label: placeholder }, ...choices] : choices;
  return (
    <Field id={id} label={label} hint={hint} onApproach={props.onApproach}>
      <div
        role="radiogroup"
        className="k-radios"
        aria-labelledby={`${id}-label`}
        aria-describedby={hint && `${id}-hint`}
      >
        {entries.map((entry) => (
          <label key={JSON.stringify(entry.value)} className="k-checkbox">
            <input
              type="radio"
              name={id}
              disabled={disabled}
              checked={entry.value === value}
              onChange={() => onChange(entry.value)}
            />
            {entry.label}
          </label>
        ))}
      </div>
    </Field>
  );
}
