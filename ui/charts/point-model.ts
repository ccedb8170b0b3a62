import { keyed, mergeSort } from '../data/merge-sort.ts';
import type { Rows } from '../data/rows.ts';
import { inSteps, type Work } from '../data/sliced.ts';
import type { Extent } from './axis.ts';
import { columnNamed, numberAt, numericColumn, positionsOf, seriesReader, skippedNotes } from './columns.ts';
import type { PointOptions } from './options.ts';

/** The points of a scatter plot, or of lines in order of x. The four arrays run in parallel. */
export interface PointModel {
  type: 'line' | 'scatter';
  xs: Float64Array;
  ys: Float64Array;
  seriesOf: Uint8Array;
  /** Tooltips read the exact values from here. */
  rowOf: Uint32Array;
  source: { rows: Rows; xColumn: number; yColumn: number; keyColumn: number };
  x: Extent;
  y: Extent;
  series: string[];
  markCount: number;
  notes: string[];
}

export function* pointModel(rows: Rows, spec: PointOptions & { type: PointModel['type'] }): Work<PointModel> {
  const { rowCount } = rows;
  const source = {
    rows,
    xColumn: columnNamed(rows, spec.x),
    yColumn: numericColumn(rows, spec.y),
    keyColumn: columnNamed(rows, spec.rowKey ?? spec.x),
  };
  const { series, seriesAt } = seriesReader(rows, spec.color, spec.y);
  const positions = yield* positionsOf(rows, spec.x, rowCount);

  const found = keyed(rowCount);
  const yByRow = new Float64Array(rowCount);
  const seriesByRow = new Uint8Array(rowCount);
  const integers = rows.columns[source.yColumn]!.kind === 'integer';
  const x: Extent = { scale: positions.scale, min: Infinity, max: -Infinity };
  const y: Extent = { scale: { kind: 'number', integers }, min: Infinity, max: -Infinity };
  let count = 0;
  let skipped = 0;
  let ordered = true;
  yield* inSteps(0, rowCount, (from, to) => {
    for (let row = from; row < to; row++) {
      const xValue = positions.values[row]!;
      const yValue = numberAt(rows, row, source.yColumn);
      if (Number.isNaN(xValue) || Number.isNaN(yValue)) {
        skipped++;
        continue;
      }
      const index = seriesAt(row);
      if (Number.isNaN(index) || xValue === Infinity) continue;
      ordered &&= xValue >= x.max;
      x.min = Math.min(x.min, xValue);
      x.max = Math.max(x.max, xValue);
      y.min = Math.min(y.min, yValue);
      y.max = Math.max(y.max, yValue);
      yByRow[row] = yValue;
      seriesByRow[row] = index;
      found.keys[count] = xValue;
      found.rows[count++] = row;
    }
  });

  const points = { keys: found.keys.subarray(0, count), rows: found.rows.subarray(0, count) };
  const { keys: xs, rows: rowOf } = spec.type === 'line' && !ordered ? yield* mergeSort(points) : points;
  const ys = new Float64Array(count);
  const seriesOf = new Uint8Array(count);
  yield* inSteps(0, count, (from, to) => {
    for (let at = from; at < to; at++) {
      ys[at] = yByRow[rowOf[at]!]!;
      seriesOf[at] = seriesByRow[rowOf[at]!]!;
    }
  });

  const notes = [...positions.notes, ...series.notes(spec.color), ...skippedNotes(skipped)];
  return {
    type: spec.type,
    xs,
    ys,
    seriesOf,
    rowOf,
    source,
    x,
    y,
    series: series.names,
    markCount: count,
    notes,
  };
}
