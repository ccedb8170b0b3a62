import type { Database } from 'better-sqlite3';

interface Running {
  count: number;
  mean: number;
  m2: number;
}

/** Adds `var_samp`, which the other engines have, by Welford's method. */
export function addVariance(database: Database): void {
  database.aggregate<Running>('var_samp', {
    deterministic: true,
    start: () => ({ count: 0, mean: 0, m2: 0 }),
    step(running, next: unknown) {
      if (next === null) return;
      // Text that is no number counts as 0, as it does in SQLite's own avg.
      const value = Number(next) || 0;
      const distance = value - running.mean;
      running.mean += distance / ++running.count;
      running.m2 += distance * (value - running.mean);
    },
    result: ({ count, m2 }) => (count < 2 ? null : m2 / (count - 1)),
  });
}
