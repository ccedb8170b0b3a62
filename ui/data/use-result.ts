import { useLayoutEffect, useState, useSyncExternalStore } from 'react';
import type { LiveRows } from './rows.ts';
import { runSliced, type Work } from './sliced.ts';

const neverChanges = () => () => {};

/** Renders the component again as rows arrive and when they end. */
export function useResultVersion(rows: Pick<LiveRows, 'version' | 'subscribe'> | undefined): number {
  const version = () => rows?.version ?? 0;
  return useSyncExternalStore(rows?.subscribe ?? neverChanges, version, version);
}

export interface Derived<T> {
  value: T;
  /** What `value` was made from. Until a new computation ends, these are the earlier rows and function. */
  rows: LiveRows;
  derive: () => Work<T>;
}

/**
 * The latest result of `derive`, which runs in slices, and again when rows have arrived since it began. Runs
 * are at least `restMs` apart while rows stream. `derive` must keep its identity between renders.
 */
export function useDerived<T>(rows: LiveRows, derive: () => Work<T>, restMs: number): Derived<T> | undefined {
  const [derived, setDerived] = useState<Derived<T>>();

  useLayoutEffect(() => {
    let stop = () => {};
    let rest: ReturnType<typeof setTimeout> | undefined;
    let running = false;
    let covered = -1;

    function catchUp() {
      if (running || covered === rows.rowCount || (rest !== undefined && rows.streaming)) return;
      if (rows.streaming && rows.columns.length === 0) return;
      clearTimeout(rest);
      running = true;
      covered = rows.rowCount;
      stop = runSliced(derive(), (value) => {
        running = false;
        setDerived({ value, rows, derive });
        rest = setTimeout(
          () => {
            rest = undefined;
            catchUp();
          },
          rows.streaming ? restMs : 0,
        );
      });
    }

    const unsubscribe = rows.subscribe(catchUp);
    catchUp();
    return () => {
      unsubscribe();
      stop();
      clearTimeout(rest);
    };
  }, [rows, derive, restMs]);

  return derived;
}
