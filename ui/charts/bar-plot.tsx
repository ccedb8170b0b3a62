import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { axisFor, longest, measureText, shortened, TICK_CHARACTER, type Extent } from './axis.ts';
import { bottomAxis, GRID_COLOR, leftAxis, MARGIN, tickLabels, valueAxis } from './axis-props.ts';
import type { BarGroup, BarModel } from './bar-model.ts';
import type { PlotProps } from './plot.tsx';
import { Tip } from './tip.tsx';

const LABEL_LINE = 16;
const MAX_SLANTED_LENGTH = 14;

/** The height at which every horizontal bar has its label. */
export function heightForBars({ groups, series }: BarModel): number {
  return groups.length * Math.max(LABEL_LINE + 2, series.length * 8) + 56;
}

function extentOf({ groups }: BarModel): Extent {
  const values = groups.flatMap((group) => Object.values(group.values).map(Number));
  const scale = { kind: 'number' as const, integers: values.every(Number.isInteger) };
  return { scale, min: Math.min(0, ...values), max: Math.max(0, ...values) };
}

/** Names slant when they do not fit side by side; numbers and dates are thinned out instead. */
function categoryLabels({ groups, ordinal }: BarModel, width: number, title: string) {
  const length = longest(groups.map(({ name }) => name));
  const band = width / groups.length;
  const needed = (length + 1) * TICK_CHARACTER;
  if (needed <= band || ordinal) return { ...bottomAxis(title), interval: Math.ceil(needed / band) - 1 };
  return {
    ...bottomAxis(title, Math.min(length, MAX_SLANTED_LENGTH) * TICK_CHARACTER * 0.75 + 20),
    angle: -45,
    textAnchor: 'end' as const,
    tickMargin: 4,
    interval: Math.ceil(LABEL_LINE / band) - 1,
    tickFormatter: (name: string) => shortened(name, MAX_SLANTED_LENGTH),
  };
}

function uprightAxes({ model, size, titles }: PlotProps<BarModel>) {
  const values = axisFor(extentOf(model), size.height - 60, 50, true);
  const left = leftAxis(titles.y, tickLabels(values));
  return (
    <>
      <XAxis dataKey="name" {...categoryLabels(model, size.width - left.width - MARGIN.right, titles.x)} />
      <YAxis {...left} {...valueAxis(values)} interval={0} />
    </>
  );
}

function horizontalAxes({ model, size, titles }: PlotProps<BarModel>) {
  // No-break spaces keep recharts from wrapping a name onto its neighbour's line.
  const label = (name: string) =>
    shortened(name, Math.floor(size.width / 3 / TICK_CHARACTER)).replaceAll(' ', '\u00a0');
  const left = leftAxis(
    titles.x,
    model.groups.map(({ name }) => label(name)),
  );
  const values = axisFor(extentOf(model), size.width - left.width, 85, true);
  return (
    <>
      <XAxis {...bottomAxis(titles.y)} {...valueAxis(values)} axisLine={false} interval="preserveStartEnd" />
      <YAxis
        type="category"
        dataKey="name"
        {...left}
        width={left.width + 6}
        tickFormatter={label}
        interval={0}
      />
    </>
  );
}

export function BarPlot(props: PlotProps<BarModel> & { horizontal: boolean }) {
  const { model, size, colors, description, horizontal } = props;

  function tipFor(label: unknown) {
    const group = model.groups.find(({ name }) => name === label);
    if (!group) return null;
    const lines = model.series.flatMap((name, index) => {
      const value = group.values[index];
      return value === undefined ? [] : [{ name, value: measureText(value), color: colors[index] }];
    });
    return <Tip title={group.name} lines={lines} />;
  }

  return (
    <BarChart
      {...size}
      data={model.groups}
      layout={horizontal ? 'vertical' : 'horizontal'}
      margin={MARGIN}
      barCategoryGap="12%"
      barGap={1}
      role="img"
      aria-label={description}
    >
      <CartesianGrid stroke={GRID_COLOR} horizontal={!horizontal} vertical={horizontal} syncWithTicks />
      {horizontal ? horizontalAxes(props) : uprightAxes(props)}
      <Tooltip
        cursor={{ className: 'k-band' }}
        isAnimationActive={false}
        content={({ active, label }) => <div aria-live="polite">{active && tipFor(label)}</div>}
      />
      {model.series.map((name, index) => (
        <Bar
          key={name}
          name={name}
          dataKey={({ values }: BarGroup) => (values[index] === undefined ? null : Number(values[index]))}
          fill={colors[index]}
          radius={horizontal ? [0, 3, 3, 0] : [3, 3, 0, 0]}
          maxBarSize={horizontal ? 32 : 72}
          isAnimationActive={false}
        />
      ))}
    </BarChart>
  );
}
