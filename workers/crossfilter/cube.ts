/** What can be recombined about one expression, for each cell. `m2` is the sum of squared distances from the mean. */
export interface Moments {
  count: Float64Array;
  sum?: Float64Array;
  min?: Float64Array;
  max?: Float64Array;
  m2?: Float64Array;
}

/** The rows of a table, merged wherever they agree in every filter's code and every group. */
export interface Cells {
  size: number;
  rows: Float64Array;
  /** By expression. */
  moments: Map<string, Moments>;
}

/** Which of a filter's codes pass, and the code of each cell. */
export interface Sieve {
  codes: Uint16Array;
  passes: Uint8Array;
}

/** For each cell, where it goes: `group + groupCount * code`, or -1 if a sieve stops it. */
export function destinations(
  size: number,
  sieves: Sieve[],
  group: Uint32Array | undefined,
  groupCount: number,
  code?: Uint16Array,
): Int32Array {
  const targets = group ? new Int32Array(group) : new Int32Array(size);
  if (code) for (let cell = 0; cell < size; cell++) targets[cell]! += groupCount * code[cell]!;
  for (const { codes, passes } of sieves) {
    for (let cell = 0; cell < size; cell++) if (passes[codes[cell]!] === 0) targets[cell] = -1;
  }
  return targets;
}

function total(values: Float64Array, targets: Int32Array, size: number): Float64Array {
  const totals = new Float64Array(size);
  for (let cell = 0; cell < targets.length; cell++) {
    const target = targets[cell]!;
    if (target >= 0) totals[target]! += values[cell]!;
  }
  return totals;
}

function extreme(values: Float64Array, targets: Int32Array, size: number, sign: 1 | -1): Float64Array {
  const extremes = new Float64Array(size).fill(-sign * Infinity);
  for (let cell = 0; cell < targets.length; cell++) {
    const target = targets[cell]!;
    if (target >= 0 && sign * values[cell]! > sign * extremes[target]!) extremes[target] = values[cell]!;
  }
  return extremes;
}

function mergeMoments({ count, sum, min, max, m2 }: Moments, targets: Int32Array, size: number): Moments {
  const merged: Moments = {
    count: total(count, targets, size),
    sum: sum && total(sum, targets, size),
    min: min && extreme(min, targets, size, -1),
    max: max && extreme(max, targets, size, 1),
  };
  if (!m2 || !sum) return merged;
  // About each cell's own mean and then the merged one, since a sum of plain squares would cancel itself away.
  const spread = m2.map((own, cell) => {
    const [target, n] = [targets[cell]!, count[cell]!];
    return target < 0 || n === 0
      ? 0
      : own + n * (sum[cell]! / n - merged.sum![target]! / merged.count[target]!) ** 2;
  });
  return { ...merged, m2: total(spread, targets, size) };
}

/** Merges cells into `size` new ones, keeping the moments of these expressions. */
export function merge(cells: Cells, expressions: string[], targets: Int32Array, size: number): Cells {
  return {
    size,
    rows: total(cells.rows, targets, size),
    moments: new Map(expressions.map((key) => [key, mergeMoments(cells.moments.get(key)!, targets, size)])),
  };
}
