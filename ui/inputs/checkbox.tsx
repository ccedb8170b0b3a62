'use client';

import { useId } from 'react';
import { useInput } from '../hooks.ts';
import { Hint, type FieldProps } from './field.tsx';

export type CheckboxProps = FieldProps;

export function Checkbox({ input, label, hint }: CheckboxProps) {
  const { value, spec, setValue } = useInput(input);
  const id = useId();
  return (
    <div className="k-field">
      <label className="k-label k-checkbox">
        <input
          type="checkbox"
          disabled={!spec}
          aria-describedby={hint && `${id}-hint`}
          checked={value === true}
          onChange={({ target }) => setValue(target.checked)}
        />
        {label}
      </label>
      <Hint id={id} hint={hint} />
    </div>
  );
}
