import { useMemo } from 'react';
import { Line } from 'recharts';
import { cellText } from '../data/rows.ts';
import { measureText } from './axis.ts';
import { MarkCanvas } from './mark-canvas.tsx';
import { paintDots, paintLines } from './paint.ts';
import { plotFrame, type PlotFrame } from './plot-frame.ts';
import { Axes, Probe, type Marks, type PlotProps } from './plot.tsx';
import type { PointModel } from './point-model.ts';

const MAX_SVG_POINTS = 1000;
const MAX_DOTTED_POINTS = 31;
const POINTER_REACH = 40;

function nearest(count: number, reach: number, distanceTo: (index: number) => number): number | undefined {
  let best: number | undefined;
  let least = reach;
  for (let index = 0; index < count; index++) {
    const distance = distanceTo(index);
    if (distance < least) [best, least] = [index, distance];
  }
  return best;
}

function pointMarks(model: PointModel, frame: PlotFrame, colors: string[], grouped: boolean): Marks {
  const { xs, ys, seriesOf, rowOf, series, source } = model;
  const { toX, toY, titles } = frame;
  const cell = (index: number, column: number) => source.rows.get(rowOf[index]!, column) ?? '';
  const nameOf = (column: number) => source.rows.columns[column]!.name;
  const xName = titles.x || nameOf(source.xColumn);
  const yName = titles.y || nameOf(source.yColumn);
  const ring = (index: number) => (
    <circle
      key={index}
      className="k-ring"
      cx={toX(xs[index]!)}
      cy={toY(ys[index]!)}
      r={5}
      fill={colors[seriesOf[index]!]}
    />
  );

  if (model.type === 'scatter') {
    return {
      count: xs.length,
      near: (x, y) =>
        nearest(xs.length, POINTER_REACH ** 2, (at) => (toX(xs[at]!) - x) ** 2 + (toY(ys[at]!) - y) ** 2),
      describe: (index) => ({
        x: toX(xs[index]!),
        y: toY(ys[index]!),
        highlight: ring(index),
        tip: {
          title: grouped ? series[seriesOf[index]!] : undefined,
          lines: [
            { name: xName, value: cellText(cell(index, source.xColumn)) },
            { name: yName, value: cellText(cell(index, source.yColumn)) },
          ],
        },
      }),
    };
  }

  return {
    count: xs.length,
    // Within a pixel of x, the height decides, so that a spike in a long line can be pointed at.
    near: (x, y) =>
      nearest(
        xs.length,
        Infinity,
        (at) => Math.round(Math.abs(toX(xs[at]!) - x)) * 1e4 + Math.abs(toY(ys[at]!) - y),
      ),
    describe(index) {
      const bySeries: number[] = [];
      for (let at = xs.indexOf(xs[index]!); xs[at] === xs[index]; at++) bySeries[seriesOf[at]!] = at;
      bySeries[seriesOf[index]!] = index;
      const points = Object.values(bySeries);
      const x = toX(xs[index]!);
      const lines = points.map((at) => {
        const value = cell(at, source.yColumn);
        return {
          name: grouped ? series[seriesOf[at]!]! : yName,
          value: measureText(typeof value === 'bigint' ? value : ys[at]!),
          color: colors[seriesOf[at]!],
        };
      });
      return {
        x,
        y: toY(ys[index]!),
        highlight: [
          <line key="rule" className="k-rule" x1={x} x2={x} y1={frame.top} y2={frame.bottom} />,
          ...points.map(ring),
        ],
        tip: { title: cellText(cell(index, source.xColumn)), lines },
      };
    },
  };
}

function SvgLines({ model, colors }: { model: PointModel; colors: string[] }) {
  const lines = useMemo(() => {
    const points = model.series.map((): { x: number; y: number }[] => []);
    model.seriesOf.forEach((series, at) => points[series]!.push({ x: model.xs[at]!, y: model.ys[at]! }));
    return points;
  }, [model]);
  return lines.map((points, index) => (
    <Line
      key={index}
      data={points}
      dataKey="y"
      stroke={colors[index]}
      strokeWidth={2}
      strokeLinejoin="round"
      dot={
        points.length <= MAX_DOTTED_POINTS && { r: 3, fill: colors[index], strokeWidth: 0, clipDot: false }
      }
      activeDot={false}
      isAnimationActive={false}
    />
  ));
}

export function PointPlot({
  model,
  size,
  titles,
  colors,
  description,
  grouped,
}: PlotProps<PointModel> & { grouped: boolean }) {
  const scatter = model.type === 'scatter';
  const frame = useMemo(
    () => plotFrame(model.x, model.y, size, titles, scatter),
    [model, size, titles, scatter],
  );
  const dense = scatter || model.markCount > MAX_SVG_POINTS;
  return (
    <>
      <Axes frame={frame} grid={scatter ? 'both' : undefined}>
        {!dense && <SvgLines model={model} colors={colors} />}
      </Axes>
      {dense && (
        <MarkCanvas model={model} frame={frame} colors={colors} paint={scatter ? paintDots : paintLines} />
      )}
      <Probe frame={frame} marks={pointMarks(model, frame, colors, grouped)} description={description} />
    </>
  );
}
