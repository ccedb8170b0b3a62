import { axisFor, type Axis, type Extent } from './axis.ts';
import { bottomAxis, leftAxis, MARGIN, tickLabels, type Size, type Titles } from './axis-props.ts';

/** Two continuous axes and where they put a value, in pixels from the chart's top left corner. */
export interface PlotFrame extends Size {
  titles: Titles;
  xAxis: Axis;
  yAxis: Axis;
  top: number;
  bottom: number;
  toX: (value: number) => number;
  toY: (value: number) => number;
}

function linear([low, high]: [number, number], from: number, to: number) {
  const slope = (to - from) / (high - low);
  return (value: number) => from + (value - low) * slope;
}

export function plotFrame(x: Extent, y: Extent, size: Size, titles: Titles, widenX: boolean): PlotFrame {
  const { top } = MARGIN;
  const bottom = size.height - bottomAxis(titles.x).height;
  const yAxis = axisFor(y, bottom - top, 50, true);
  const left = leftAxis(titles.y, tickLabels(yAxis)).width;
  const right = size.width - MARGIN.right;
  const xAxis = axisFor(x, right - left, 70, widenX);
  const toX = linear(xAxis.domain, left, right);
  return { ...size, titles, xAxis, yAxis, top, bottom, toX, toY: linear(yAxis.domain, bottom, top) };
}
