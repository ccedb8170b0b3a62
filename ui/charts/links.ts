import type { Brush, SelectionKey } from '../../protocol/inputs.ts';
import { cellText, type Cell } from '../data/rows.ts';

export interface SelectionLink {
  /** Something is selected, though perhaps nothing that this chart draws. */
  active: boolean;
  has: (key: SelectionKey) => boolean;
  toggle: (key: SelectionKey) => void;
  clear: () => void;
}

export interface Steps {
  min: number;
  max: number;
  step: number;
}

export interface BrushLink {
  value: Brush | null;
  /** The only values that the ends of `x` may take. */
  steps?: Steps;
  set: (value: Brush | null) => void;
}

/** What a chart's clicks and drags show and change. */
export interface Links {
  selection?: SelectionLink;
  brush?: BrushLink;
}

/** Spelt as the table spells a row's key, so that the two can share an input. */
export function selectionKey(cell: Cell): SelectionKey {
  if (cell instanceof Uint8Array) return cellText(cell);
  if (typeof cell === 'bigint') return Number.isSafeInteger(Number(cell)) ? Number(cell) : cellText(cell);
  return typeof cell === 'number' && !Number.isFinite(cell) ? cellText(cell) : cell;
}
