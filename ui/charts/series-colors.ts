import { useState } from 'react';
import { MAX_SERIES } from './columns.ts';

/** The name that last had each colour. */
export type Holders = readonly (string | undefined)[];

/** Gives every name a colour, keeping the one it had. A colour never used is taken before a vacated one. */
export function withColors(holders: Holders, names: string[]): Holders {
  const newcomers = names.filter((name) => !holders.includes(name));
  if (newcomers.length === 0) return holders;
  const next = [...holders];
  for (const name of newcomers) {
    next[next.length < MAX_SERIES ? next.length : next.findIndex((holder) => !names.includes(holder!))] =
      name;
  }
  return next;
}

/** A CSS colour for each series. A series keeps its colour when a filter takes others away. */
export function useSeriesColors(names: string[], grouping: string | undefined): string[] {
  const [known, setKnown] = useState<{ grouping: string | undefined; holders: Holders }>({
    grouping,
    holders: [],
  });
  const holders = withColors(known.grouping === grouping ? known.holders : [], names);
  if (names.length > 0 && holders !== known.holders) setKnown({ grouping, holders });
  return names.map((name) => `var(--k-series-${grouping === undefined ? 1 : holders.indexOf(name) + 1})`);
}
