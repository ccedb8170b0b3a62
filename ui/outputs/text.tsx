'use client';

import type { AriaRole } from 'react';
import { OutputFrame } from '../output-frame.tsx';
import { formatValue } from './format-value.ts';
import './outputs.css';

export interface TextProps {
  output: string;
  label?: string;
  /** Such as `timer` or `status`. */
  role?: AriaRole;
  /** How to write a number or a date. */
  format?: Intl.NumberFormatOptions | Intl.DateTimeFormatOptions;
}

/** An output as plain text. */
export function Text({ output, label, role, format }: TextProps) {
  return (
    <OutputFrame output={output} label={label} className="k-text">
      {(value) => (
        <span role={role} aria-label={role && label}>
          {formatValue(value, format)}
        </span>
      )}
    </OutputFrame>
  );
}
