import { cellText, type Cell, type Rows } from '../data/rows.ts';

const MAX_SHOWN_LENGTH = 1000;
const MAX_TEXT_WIDTH = 48;
const CELL_PADDING = 3.5;
const SORT_MARK = 2;

/** What a cell shows, on one line. Only a value far too long for any cell is cut, and visibly. */
export function shownText(cell: Cell): string {
  if (cell === null) return 'NULL';
  const text = cellText(cell instanceof Uint8Array ? cell.subarray(0, MAX_SHOWN_LENGTH) : cell);
  const line = text.slice(0, MAX_SHOWN_LENGTH).replace(/\r?\n/g, '↵');
  return text.length > MAX_SHOWN_LENGTH ? `${line}…` : line;
}

/** A digit is `1ch` wide, and most letters are no wider. */
function textWidth(text: string): number {
  const start = text.slice(0, MAX_TEXT_WIDTH);
  const doubleWidth = start.match(/[\u2e80-\ud7af\uff00-\uff60]/g)?.length ?? 0;
  const broad = start.match(/[A-Zmw@%]/g)?.length ?? 0;
  return Math.min(MAX_TEXT_WIDTH, start.length + doubleWidth + broad * 0.45);
}

/**
 * Column widths in `ch` that fit the headers and the given rows. They only grow from `widths`, which is returned
 * as it is when it will do, so columns hold still under scrolling. Numbers and dates always fit whole.
 */
export function widthsFitting(rows: Rows, shown: number[], widths: readonly number[]): readonly number[] {
  const next = rows.columns.map(({ name, kind }, column) => {
    let width = textWidth(name) + SORT_MARK;
    for (const row of shown) {
      const text = shownText(rows.get(row, column));
      width = Math.max(width, kind === 'text' || kind === 'binary' ? textWidth(text) : text.length);
    }
    return Math.max(widths[column] ?? 0, Math.ceil(width + CELL_PADDING));
  });
  return next.length === widths.length && next.every((width, at) => width === widths[at]) ? widths : next;
}
