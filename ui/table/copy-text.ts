import { defused } from '../../protocol/spreadsheet-text.ts';
import { cellText, type Cell } from '../data/rows.ts';

function field(cell: Cell): string {
  const text = cell === null ? '' : defused(cellText(cell));
  return /[\t\r\n]|^\s*"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Exact values, as a spreadsheet pastes them. */
export function tabSeparated(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => row.map(field).join('\t')).join('\n');
}
