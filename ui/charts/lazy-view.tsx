import { lazy, Suspense, useEffect } from 'react';
import type { ChartViewProps } from './chart-view.tsx';

// recharts is large, and nothing else on the page should wait for it.
const loadView = () => import('./chart-view.tsx');
const ChartView = lazy(async () => ({ default: (await loadView()).ChartView }));

/** Fetches the drawing code while a query runs. A failure shows when the chart is drawn. */
export function useChartCode() {
  useEffect(() => void loadView().catch(() => {}), []);
}

/** `ChartView`, with its code fetched on first use. */
export function LazyChartView(props: ChartViewProps) {
  return (
    <Suspense fallback={<div role="img" aria-label="Loading" className="k-skeleton" />}>
      <ChartView {...props} />
    </Suspense>
  );
}
