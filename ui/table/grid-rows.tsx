import { memo } from 'react';
import { isNumeric, type Column, type Rows } from '../data/rows.ts';
import { shownText } from './column-widths.ts';
import { HEADER_ROW, type Position } from './grid-keys.ts';
import type { Sort } from './row-sorter.ts';

interface RowProps {
  gridId: string;
  columns: readonly Column[];
  /** Set when the active cell is in this row. */
  activeColumn: number | undefined;
  onPick: (position: Position) => void;
}

export const cellId = (gridId: string, { row, column }: Position) => `${gridId}-${row + 1}-${column}`;

function cellProps({ gridId, activeColumn, onPick }: RowProps, position: Position, { kind }: Column) {
  return {
    id: cellId(gridId, position),
    className: 'k-cell',
    'data-numeric': isNumeric(kind) || undefined,
    'data-active': position.column === activeColumn || undefined,
    onClick: () => onPick(position),
  };
}

export function HeaderRow({ sort, ...props }: RowProps & { sort: Sort | undefined }) {
  return (
    <div role="row" aria-rowindex={1} className="k-grid-row">
      {props.columns.map((column, index) => (
        <div
          key={index}
          role="columnheader"
          aria-sort={sort?.column === index ? sort.direction : 'none'}
          title={column.kind === 'null' ? column.name : `${column.name} (${column.kind})`}
          {...cellProps(props, { row: HEADER_ROW, column: index }, column)}
        >
          <span className="k-cell-name">{column.name}</span>
        </div>
      ))}
    </div>
  );
}

interface BodyRowProps extends RowProps {
  rows: Rows;
  /** Its number in the result, and its place on the page. They differ once sorted. */
  row: number;
  place: number;
}

const TOOLTIP_FROM_LENGTH = 24;

export const BodyRow = memo(function BodyRow({ rows, row, place, ...props }: BodyRowProps) {
  return (
    <div role="row" aria-rowindex={place + 2} className="k-grid-row">
      {props.columns.map((column, index) => {
        const cell = rows.get(row, index);
        const text = shownText(cell);
        return (
          <div
            key={index}
            role="gridcell"
            data-null={cell === null || undefined}
            title={text.length > TOOLTIP_FROM_LENGTH ? text : undefined}
            {...cellProps(props, { row: place, column: index }, column)}
          >
            {text}
          </div>
        );
      })}
    </div>
  );
});
