import { useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { CartesianGrid, ComposedChart, XAxis, YAxis } from 'recharts';
import {
  bottomAxis,
  GRID_COLOR,
  leftAxis,
  MARGIN,
  tickLabels,
  valueAxis,
  type Size,
  type Titles,
} from './axis-props.ts';
import type { PlotFrame } from './plot-frame.ts';
import { Tip, type TipContent } from './tip.tsx';

export interface PlotProps<Model> {
  model: Model;
  size: Size;
  titles: Titles;
  colors: string[];
  /** What the chart shows, in words. */
  description: string;
}

/** The marks of a plot, numbered from 0, for the pointer and the arrow keys to pick from. */
export interface Marks {
  count: number;
  near(x: number, y: number): number | undefined;
  describe(index: number): { x: number; y: number; tip: TipContent; highlight: ReactNode };
}

export function Axes({ frame, grid, children }: { frame: PlotFrame; grid?: 'both'; children?: ReactNode }) {
  const { width, height, xAxis, yAxis, titles } = frame;
  const corners = [0, 1].map((end) => ({ x: xAxis.domain[end], y: yAxis.domain[end] }));
  return (
    <ComposedChart width={width} height={height} margin={MARGIN} data={corners} accessibilityLayer={false}>
      <CartesianGrid stroke={GRID_COLOR} vertical={grid === 'both'} syncWithTicks />
      <XAxis dataKey="x" {...bottomAxis(titles.x)} {...valueAxis(xAxis)} interval="preserveStartEnd" />
      <YAxis dataKey="y" {...leftAxis(titles.y, tickLabels(yAxis))} {...valueAxis(yAxis)} interval={0} />
      {children}
    </ComposedChart>
  );
}

/** Lies over a plot and shows a tooltip. Its state is its own, so moving the pointer redraws nothing beneath. */
export function Probe({
  frame,
  marks,
  description,
}: {
  frame: PlotFrame;
  marks: Marks;
  description: string;
}) {
  const [index, setIndex] = useState<number>();
  const picked = index !== undefined && index < marks.count ? marks.describe(index) : undefined;

  function onPointer(event: PointerEvent<Element>) {
    const { left, top } = event.currentTarget.getBoundingClientRect();
    setIndex(marks.near(event.clientX - left, event.clientY - top));
  }

  function onKeyDown(event: KeyboardEvent) {
    const last = marks.count - 1;
    const at = index ?? -1;
    const next = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: last }[event.key];
    if (event.key === 'Escape') setIndex(undefined);
    if (next === undefined || event.altKey) return;
    event.preventDefault();
    setIndex(Math.max(0, Math.min(last, next)));
  }

  const flipped = picked !== undefined && picked.x > frame.width / 2;
  return (
    <>
      <svg
        className="k-chart-layer k-probe"
        role="img"
        aria-label={description}
        tabIndex={0}
        onPointerMove={onPointer}
        onPointerDown={onPointer}
        onPointerLeave={(event) => event.pointerType !== 'touch' && setIndex(undefined)}
        onBlur={() => setIndex(undefined)}
        onKeyDown={onKeyDown}
      >
        {picked?.highlight}
      </svg>
      <div
        className="k-probe-tip"
        aria-live="polite"
        style={
          picked && {
            ...(flipped ? { right: frame.width - picked.x + 12 } : { left: picked.x + 12 }),
            top: picked.y,
            // Rising with its mark keeps a tooltip of any height inside the chart.
            translate: `0 ${(-100 * picked.y) / frame.height}%`,
          }
        }
      >
        {picked && <Tip {...picked.tip} />}
      </div>
    </>
  );
}
