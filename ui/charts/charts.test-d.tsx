// Checked by `tsc`, never run: each expected error must stay an error.
import type { TableResult, TypedDashboard } from '../../protocol/dashboard-types.ts';
import type { Brush, Range, SelectionKey, TypedInput } from '../../protocol/inputs.ts';
import { bind } from '../bind.ts';

type Inputs = {
  range: TypedInput<'range', Range>;
  area: TypedInput<'brush', Brush | null>;
  keys: TypedInput<'selection', readonly SelectionKey[]>;
  optional: TypedInput<'select', string | null>;
  required: TypedInput<'select', string>;
};

const ui = bind<TypedDashboard<Inputs, { rows: TableResult }>>();
const xy = { output: 'rows', x: 'a', y: 'b' } as const;

export const accepted = [
  <ui.BarChart {...xy} selection="optional" />,
  <ui.Histogram {...xy} brush="range" />,
  <ui.ScatterChart {...xy} brush="area" selection="keys" />,
  <ui.BoxPlot output="rows" />,
];

export const refused = [
  // @ts-expect-error A select that cannot be empty.
  <ui.BarChart {...xy} selection="required" />,
  // @ts-expect-error Bars have no brush.
  <ui.BarChart {...xy} brush="area" />,
  // @ts-expect-error Only a histogram brushes a range.
  <ui.LineChart {...xy} brush="range" />,
  // @ts-expect-error A mistyped id.
  <ui.ScatterMatrix output="rose" columns={['a', 'b']} />,
];
