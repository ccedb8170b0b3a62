import type { Rows } from '../data/rows.ts';
import type { Work } from '../data/sliced.ts';
import { areaModel, type AreaModel } from './area-model.ts';
import { barModel, type BarModel } from './bar-model.ts';
import { boxModel, type BoxModel } from './box-model.ts';
import { ChartProblem } from './columns.ts';
import { histogramModel, type HistogramModel } from './histogram-model.ts';
import { matrixModel, type MatrixModel } from './matrix-model.ts';
import type { ChartSpec } from './options.ts';
import { pointModel, type PointModel } from './point-model.ts';

export type ChartModel = AreaModel | BarModel | BoxModel | HistogramModel | MatrixModel | PointModel;

export type ChartOutcome =
  ChartModel | { type: 'problem'; message: string } | { type: 'empty'; message: string };

function modelOf(rows: Rows, spec: ChartSpec): Work<ChartModel> {
  switch (spec.type) {
    case 'area':
      return areaModel(rows, spec);
    case 'bar':
      return barModel(rows, spec);
    case 'box':
      return boxModel(rows, spec);
    case 'histogram':
      return histogramModel(rows, spec);
    case 'matrix':
      return matrixModel(rows, spec);
    default:
      return pointModel(rows, spec);
  }
}

/** Everything that a chart draws, or the reason why it draws nothing. */
export function* chartModel(rows: Rows, spec: ChartSpec): Work<ChartOutcome> {
  const noRows = { type: 'empty', message: 'No rows' } as const;
  // An empty array has no columns to check the names against.
  if (rows.rowCount === 0 && rows.columns.length === 0) return noRows;
  try {
    const model = yield* modelOf(rows, spec);
    if (model.markCount > 0) return model;
    return rows.rowCount === 0 ? noRows : { type: 'empty', message: 'No values to draw' };
  } catch (error) {
    if (error instanceof ChartProblem) return { type: 'problem', message: error.message };
    throw error;
  }
}
