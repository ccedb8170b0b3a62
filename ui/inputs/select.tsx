'use client';

import { useId } from 'react';
import { useInput } from '../hooks.ts';
import { Field, type FieldProps } from './field.tsx';

export interface SelectProps extends FieldProps {
  /** The label of the entry that chooses nothing. */
  placeholder?: string;
}

export function Select({ input, label, hint, placeholder = 'None' }: SelectProps) {
  const { value, spec, setValue } = useInput(input);
  const id = useId();
  const { choices = [], optional = true } = spec?.kind === 'select' ? spec : {};
  // The empty string, unless a choice has that value itself.
  let nothing = '';
  while (choices.some((choice) => choice.value === nothing)) nothing += ' ';
  return (
    <Field id={id} label={label} hint={hint}>
      <select
        id={id}
        className="k-control"
        disabled={!spec}
        aria-describedby={hint && `${id}-hint`}
        value={typeof value === 'string' ? value : nothing}
        onChange={({ target }) => setValue(target.value === nothing ? null : target.value)}
      >
        {(optional || value === null) && (
          <option value={nothing} disabled={!optional}>
            {placeholder}
          </option>
        )}
        {choices.map((choice) => (
          <option key={choice.value} value={choice.value}>
            {choice.label}
          </option>
        ))}
      </select>
    </Field>
  );
}
