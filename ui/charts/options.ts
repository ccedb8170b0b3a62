/** What every chart takes. Columns are named as in the result. */
export interface ChartOptions {
  x: string;
  /** A column whose values split the rows into coloured series. */
  color?: string;
  /** In pixels, with the legend; 300 unless given. */
  height?: number;
  /** Axis titles are the column names unless given. An empty one leaves the title out. */
  xLabel?: string;
  yLabel?: string;
}

export interface XYOptions extends ChartOptions {
  y: string;
}

export interface BarOptions extends XYOptions {
  /** Lists the categories of `x` down the side. */
  horizontal?: boolean;
}

export interface HistogramOptions extends ChartOptions {
  /** Roughly how many bins to count the values of `x` into; their edges are round numbers. */
  bins?: number;
  /** A column of counts, for bins made in SQL. Then `x` is each bin's lower edge. */
  y?: string;
  /** With `y`, it is the smallest gap between two bins unless given. */
  binWidth?: number;
}

export type ChartSpec =
  | ({ type: 'bar' } & BarOptions)
  | ({ type: 'line' | 'scatter' } & XYOptions)
  | ({ type: 'histogram' } & HistogramOptions);

export const DEFAULT_HEIGHT = 300;
