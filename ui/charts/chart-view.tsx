import { memo, useCallback, useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { countOf, type LiveRows } from '../data/rows.ts';
import { useDerived } from '../data/use-result.ts';
import { ViewProblem } from '../data/with-rows.tsx';
import type { Size } from './axis-props.ts';
import { BarPlot, heightForBars } from './bar-plot.tsx';
import { chartModel, type ChartModel } from './chart-model.ts';
import { HistogramPlot } from './histogram-plot.tsx';
import { DEFAULT_HEIGHT, type ChartSpec } from './options.ts';
import { PointPlot } from './point-plot.tsx';
import { useSeriesColors } from './series-colors.ts';
import { Swatch } from './tip.tsx';
import './charts.css';

const REDRAW_REST_MS = 400;

const WORDS = {
  bar: ['Bar chart', 'bar'],
  line: ['Line chart', 'point'],
  scatter: ['Scatter plot', 'point'],
  histogram: ['Histogram', 'bin'],
} as const;

export interface ChartViewProps {
  rows: LiveRows;
  spec: ChartSpec;
  /** Begins the chart's accessible name. */
  label?: string;
}

function Measured({ minHeight, children }: { minHeight: number; children: (size: Size) => ReactNode }) {
  const element = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const box = element.current!;
    const measure = () => {
      const { clientWidth: width, clientHeight: height } = box;
      setSize((size) => (size.width === width && size.height === height ? size : { width, height }));
    };
    const observer = new ResizeObserver(measure);
    measure();
    observer.observe(box);
    return () => observer.disconnect();
  }, []);
  return (
    <div ref={element} className="k-chart-area" style={{ minHeight }}>
      <div className="k-chart-layer">{size.width > 0 && children(size)}</div>
    </div>
  );
}

// Kept from rendering with its page: recharts is slow to find that nothing has changed.
const Drawing = memo(function Drawing({
  model,
  spec,
  label,
}: Omit<ChartViewProps, 'rows'> & { model: ChartModel }) {
  const colors = useSeriesColors(model.series, spec.color);
  const yName = spec.y ?? 'Count';
  const titles = useMemo(
    () => ({ x: spec.xLabel ?? spec.x, y: spec.yLabel ?? yName }),
    [spec.xLabel, spec.x, spec.yLabel, yName],
  );
  const [chartWord, markWord] = WORDS[model.type];
  const description =
    `${label ? `${label}. ` : ''}${chartWord} of ${titles.y || yName} by ${titles.x || spec.x}, ` +
    countOf(model.markCount, markWord);
  const horizontal = spec.type === 'bar' && Boolean(spec.horizontal);
  const grouped = spec.color !== undefined;

  function plot(size: Size) {
    const shared = { size, titles, colors, description };
    if (model.type === 'bar') return <BarPlot {...shared} model={model} horizontal={horizontal} />;
    if (model.type === 'histogram') return <HistogramPlot {...shared} model={model} />;
    return <PointPlot {...shared} model={model} grouped={grouped} />;
  }

  return (
    <>
      {grouped && (
        <ul className="k-legend" aria-label={`Legend: ${spec.color}`}>
          {model.series.map((name, index) => (
            <li key={name}>
              <Swatch color={colors[index]!} />
              {name}
            </li>
          ))}
        </ul>
      )}
      <Measured minHeight={model.type === 'bar' && horizontal ? heightForBars(model) : 100}>{plot}</Measured>
      {model.notes.length > 0 && (
        <p role="note" className="k-chart-note">
          {model.notes.join(' ')}
        </p>
      )}
    </>
  );
});

/** Any of the charts, from rows that may still be arriving. */
export function ChartView({ rows, spec: written, label }: ChartViewProps) {
  // Callers write a new spec at each render; only a change in what it says calls for a new model.
  const specText = JSON.stringify(written);
  const spec = useMemo(() => JSON.parse(specText) as ChartSpec, [specText]);
  const derive = useCallback(() => chartModel(rows, spec), [rows, spec]);
  const outcome = useDerived(rows, derive, REDRAW_REST_MS)?.value;

  function content() {
    if (!outcome) return <div role="img" aria-label="Loading" className="k-skeleton" />;
    if (outcome.type === 'problem') return <ViewProblem>{outcome.message}</ViewProblem>;
    if (outcome.type === 'empty') return <div className="k-chart-empty">{outcome.message}</div>;
    return <Drawing model={outcome} spec={spec} label={label} />;
  }

  return (
    <div className="k-chart" style={{ minHeight: spec.height ?? DEFAULT_HEIGHT }}>
      {content()}
    </div>
  );
}
