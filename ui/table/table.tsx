'use client';

import type { ReactNode } from 'react';
import { WithRows } from '../data/with-rows.tsx';
import { OutputFrame } from '../output-frame.tsx';
import { TableView } from './table-view.tsx';

export interface TableProps {
  /** An output that holds a query's result or an array of row objects. */
  output: string;
  label?: string;
  /** Shown while the output is empty, such as before a button is first pressed. */
  placeholder?: ReactNode;
  /** The greatest height in pixels; 440 unless given. */
  height?: number;
}

export function Table({ output, label, placeholder, height }: TableProps) {
  return (
    <OutputFrame output={output} label={label} placeholder={placeholder} className="k-table-output">
      {(value) => (
        <WithRows output={output} value={value}>
          {(rows) => <TableView rows={rows} label={label ?? output} height={height} />}
        </WithRows>
      )}
    </OutputFrame>
  );
}
