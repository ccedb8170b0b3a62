import { bind } from 'kirari/react';
import type charts from './dashboard.ts';

const ui = bind<typeof charts>();

export default function Charts() {
  return (
    <ui.Session>
      <ui.Table output="flowers" label="Flowers" />
      <ui.BarChart output="species" x="Species" y="mean" yLabel="Mean petal length" horizontal />
      <ui.ScatterChart output="flowers" x="Sepal.Length" y="Petal.Length" color="Species" />
      <ui.Histogram output="flowers" x="Petal.Length" bins={20} />
      <ui.Histogram output="lengths" x="bin" y="n" binWidth={1} />
    </ui.Session>
  );
}
