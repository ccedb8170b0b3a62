'use client';

import { lazy, Suspense, useEffect, type ReactNode } from 'react';
import { WithRows } from '../data/with-rows.tsx';
import { OutputFrame } from '../output-frame.tsx';
import {
  DEFAULT_HEIGHT,
  type BarOptions,
  type ChartSpec,
  type HistogramOptions,
  type XYOptions,
} from './options.ts';
import './charts.css';

interface OutputProps {
  /** An output that holds a query's result or an array of row objects. */
  output: string;
  label?: string;
  /** Shown while the output is empty, such as before a button is first pressed. */
  placeholder?: ReactNode;
}

export interface BarChartProps extends OutputProps, BarOptions {}
export interface LineChartProps extends OutputProps, XYOptions {}
export interface HistogramProps extends OutputProps, HistogramOptions {}
export interface ScatterChartProps extends OutputProps, XYOptions {}

// recharts is large, and nothing else on the page should wait for it.
const loadView = () => import('./chart-view.tsx');
const ChartView = lazy(async () => ({ default: (await loadView()).ChartView }));

function Chart({ output, label, placeholder, ...spec }: OutputProps & ChartSpec) {
  // Fetched while the query runs. A failure shows when the chart is drawn.
  useEffect(() => void loadView().catch(() => {}), []);
  const height = spec.height ?? DEFAULT_HEIGHT;
  return (
    <div className="k-chart-slot" style={{ ['--k-chart-height' as string]: `${height}px` }}>
      <OutputFrame output={output} label={label} placeholder={placeholder} className="k-chart-output">
        {(value) => (
          <WithRows output={output} value={value}>
            {(rows) => (
              <Suspense fallback={<div role="img" aria-label="Loading" className="k-skeleton" />}>
                <ChartView rows={rows} label={label} spec={spec} />
              </Suspense>
            )}
          </WithRows>
        )}
      </OutputFrame>
    </div>
  );
}

export function BarChart(props: BarChartProps) {
  return <Chart {...props} type="bar" />;
}

export function LineChart(props: LineChartProps) {
  return <Chart {...props} type="line" />;
}

export function Histogram(props: HistogramProps) {
  return <Chart {...props} type="histogram" />;
}

export function ScatterChart(props: ScatterChartProps) {
  return <Chart {...props} type="scatter" />;
}
