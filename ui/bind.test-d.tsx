// Checked by `tsc`, never run: each expected error must stay an error.
import type { TableResult, TypedDashboard } from '../protocol/dashboard-types.ts';
import type { Range, TypedInput } from '../protocol/inputs.ts';
import { bind } from './bind.ts';

type Inputs = { sepal: TypedInput<'range', Range>; run: TypedInput<'button', number> };
type Outputs = { rows: TableResult | undefined; now: Date };

const ui = bind<TypedDashboard<Inputs, Outputs>>();

export function Accepted() {
  const low: number | undefined = ui.useInput('sepal').spec?.min;
  const rowCount: number | undefined = ui.useOutput('rows').value?.toObjects().length;
  return (
    <ui.Session>
      <ui.Slider input="sepal" label={`${low} ${rowCount}`} />
      <ui.TaskButton input="run">Run</ui.TaskButton>
      <ui.Table output="rows" />
      <ui.Text output="now" />
    </ui.Session>
  );
}

export function Refused() {
  // @ts-expect-error A range is not a number.
  ui.useInput('sepal').setValue(5);
  return [
    // @ts-expect-error A mistyped id.
    <ui.Slider input="speal" label="" />,
    // @ts-expect-error A slider on a button.
    <ui.Slider input="run" label="" />,
    // @ts-expect-error A table of something that has no rows.
    <ui.Table output="now" />,
    // @ts-expect-error A table as text.
    <ui.Text output="rows" />,
  ];
}
