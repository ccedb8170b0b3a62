/** One row of the benchmark report: our figure beside a peer's from the same run. */
export interface Measurement {
  name: string;
  ours: number;
  peer?: { name: string; value: number };
  unit: string;
  target: string;
  met: boolean;
}

export function percentile(values: readonly number[], fraction: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * fraction))] ?? NaN;
}

export const median = (values: readonly number[]) => percentile(values, 0.5);
