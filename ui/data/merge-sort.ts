import { inSteps, ROWS_PER_STEP, type Work } from './sliced.ts';

/** Row numbers, each beside its key. Moving the keys too keeps every pass sequential in memory. */
export interface Keyed {
  keys: Float64Array;
  rows: Uint32Array;
}

/** Whether row `a` belongs strictly before row `b`, given that their keys are equal. */
export type TieBreak = ((a: number, b: number) => boolean) | undefined;

export function keyed(length: number): Keyed {
  return { keys: new Float64Array(length), rows: new Uint32Array(length) };
}

/** A merge of two neighbouring sorted runs that can be carried out piece by piece. */
class Merge {
  left = 0;
  middle = 0;
  right = 0;
  end = 0;
  readonly #precedes: TieBreak;

  constructor(precedes: TieBreak) {
    this.#precedes = precedes;
  }

  begin(start: number, middle: number, end: number): void {
    this.left = start;
    this.middle = this.right = middle;
    this.end = end;
  }

  /** Fills `target` from `from` up to `to`. */
  fill({ keys, rows }: Keyed, target: Keyed, from: number, to: number): void {
    const { middle, end } = this;
    const precedes = this.#precedes;
    let { left, right } = this;
    for (let at = from; at < to; at++) {
      const takeRight =
        left === middle ||
        (right < end &&
          (keys[right]! < keys[left]! ||
            (precedes !== undefined && keys[right] === keys[left] && precedes(rows[right]!, rows[left]!))));
      const taken = takeRight ? right++ : left++;
      target.keys[at] = keys[taken]!;
      target.rows[at] = rows[taken]!;
    }
    this.left = left;
    this.right = right;
  }
}

/** A stable sort by ascending key. It overwrites `items`; no key may be NaN. */
export function* mergeSort(items: Keyed, precedes?: TieBreak): Work<Keyed> {
  const { length } = items.rows;
  const merge = new Merge(precedes);
  let source = items;
  let target = keyed(length);
  for (let width = 1; width < length; width *= 2) {
    yield* inSteps(0, length, (from, to) => {
      // Widths and the step are powers of two, so a step holds whole merges or lies inside one.
      const piece = Math.min(2 * width, ROWS_PER_STEP);
      for (let at = from; at < to; at += piece) {
        if (at % (2 * width) === 0)
          merge.begin(at, Math.min(at + width, length), Math.min(at + 2 * width, length));
        merge.fill(source, target, at, Math.min(at + piece, to));
      }
    });
    [source, target] = [target, source];
  }
  return source;
}

/** Joins two sorted lists. Among equals, those of `first` come first. */
export function* mergeSorted(first: Keyed, second: Keyed, precedes?: TieBreak): Work<Keyed> {
  const middle = first.rows.length;
  if (middle === 0) return second;
  const length = middle + second.rows.length;
  const both = keyed(length);
  for (const [part, offset] of [
    [first, 0],
    [second, middle],
  ] as const) {
    yield* inSteps(0, part.rows.length, (from, to) => {
      both.keys.set(part.keys.subarray(from, to), offset + from);
      both.rows.set(part.rows.subarray(from, to), offset + from);
    });
  }
  const merged = keyed(length);
  const merge = new Merge(precedes);
  merge.begin(0, middle, length);
  yield* inSteps(0, length, (from, to) => merge.fill(both, merged, from, to));
  return merged;
}
