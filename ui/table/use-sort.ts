import { useCallback, useMemo, useState } from 'react';
import type { Sort } from '../../protocol/window.ts';
import type { LiveRows } from '../data/rows.ts';
import { useDerived } from '../data/use-result.ts';
import { nextSort, rowSorter } from './row-sorter.ts';

const RESORT_REST_MS = 100;
const NO_ORDER = new Uint32Array(0);

/** The order in which rows are shown. A sort carries over to a new result that has the same column. */
export function useSort(rows: LiveRows) {
  const [chosen, setChosen] = useState<{ sort: Sort | undefined; name: string | undefined }>();
  const sort =
    chosen?.sort && rows.columns[chosen.sort.column]?.name === chosen.name ? chosen.sort : undefined;

  const sorter = useMemo(
    () =>
      sort
        ? rowSorter(rows, sort)
        : function* () {
            yield;
            return NO_ORDER;
          },
    [rows, sort],
  );
  const derived = useDerived(rows, sorter, RESORT_REST_MS);
  const order = sort && derived?.rows === rows ? derived.value : NO_ORDER;

  const toggle = useCallback(
    (column: number) => setChosen({ sort: nextSort(sort, column), name: rows.columns[column]?.name }),
    [rows, sort],
  );

  return {
    sort,
    toggle,
    sorting: sort !== undefined && (derived?.derive !== sorter || order.length < rows.rowCount),
    /** Rows that have come since the last sort wait at the end. */
    rowAt: (place: number) => order[place] ?? place,
  };
}
