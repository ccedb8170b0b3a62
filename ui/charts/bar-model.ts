import type { SelectionKey } from '../../protocol/inputs.ts';
import { cellText, type Rows } from '../data/rows.ts';
import { inSteps, type Work } from '../data/sliced.ts';
import {
  Categories,
  columnNamed,
  MAX_BANDS,
  numberAt,
  numericColumn,
  seriesReader,
  skippedNotes,
  summedNotes,
} from './columns.ts';
import { selectionKey } from '../data/selection-key.ts';
import type { XYOptions } from './options.ts';

export interface BarGroup {
  name: string;
  /** By series. Whole numbers past 2^53 stay `bigint`, for the tooltip. */
  values: (number | bigint | undefined)[];
}

export interface BarModel {
  type: 'bar';
  groups: BarGroup[];
  /** What names each group in a selection. */
  keys: SelectionKey[];
  /** The categories have an order of their own, so an axis may label only some of them. */
  ordinal: boolean;
  series: string[];
  markCount: number;
  notes: string[];
}

export function* barModel(rows: Rows, spec: XYOptions): Work<BarModel> {
  const xColumn = columnNamed(rows, spec.x);
  const yColumn = numericColumn(rows, spec.y);
  const { series, seriesAt } = seriesReader(rows, spec.color, spec.yLabel || spec.y);
  const categories = new Categories(MAX_BANDS);
  const groups: BarGroup[] = [];
  const keys: SelectionKey[] = [];
  let markCount = 0;
  let skipped = 0;
  let summed = false;

  yield* inSteps(0, rows.rowCount, (from, to) => {
    for (let row = from; row < to; row++) {
      const category = rows.get(row, xColumn);
      const value = numberAt(rows, row, yColumn);
      if (category === null || Number.isNaN(value)) {
        skipped++;
        continue;
      }
      const name = cellText(category);
      const groupIndex = categories.indexOf(name);
      if (Number.isNaN(groupIndex)) continue;
      keys[groupIndex] ??= selectionKey(category);
      const { values } = (groups[groupIndex] ??= { name, values: [] });
      const index = seriesAt(row);
      if (Number.isNaN(index)) continue;
      const before = values[index];
      if (before === undefined) {
        const cell = rows.get(row, yColumn);
        values[index] = typeof cell === 'bigint' ? cell : value;
        markCount++;
      } else {
        values[index] = Number(before) + value;
        summed = true;
      }
    }
  });

  const notes = [
    ...categories.notes(spec.x),
    ...series.notes(spec.color),
    ...(summed ? summedNotes(spec.x) : []),
    ...skippedNotes(skipped),
  ];
  const ordinal = rows.columns[xColumn]!.kind !== 'text';
  return { type: 'bar', groups, keys, ordinal, series: series.names, markCount, notes };
}
