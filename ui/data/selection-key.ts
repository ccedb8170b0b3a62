import type { SelectionKey } from '../../protocol/inputs.ts';
import { cellText, type Cell } from './rows.ts';

/** Spelt as the table spells a row's key, so that the two can share an input. */
export function selectionKey(cell: Cell): SelectionKey {
  if (cell instanceof Uint8Array) return cellText(cell);
  if (typeof cell === 'bigint') return Number.isSafeInteger(Number(cell)) ? Number(cell) : cellText(cell);
  return typeof cell === 'number' && !Number.isFinite(cell) ? cellText(cell) : cell;
}
