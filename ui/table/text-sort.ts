import { mergeSort } from '../data/merge-sort.ts';
import { inSteps, ROWS_PER_STEP, type Work } from '../data/sliced.ts';

const SHORT_RUN = 24;

/** Rows whose texts agree in their first `depth` characters. */
interface Run {
  start: number;
  end: number;
  depth: number;
}

/**
 * Sorts `rows` in place and stably by `texts[row]`; a `sign` of -1 descends. Comparing strings misses the cache
 * at every step, so a few characters at a time are packed into a float, and only the ties go on to the next few.
 */
export function* sortByText(rows: Uint32Array, texts: string[], ascii: boolean, sign: number): Work<void> {
  const [base, span] = ascii ? [129, 7] : [65_537, 3];
  const scratch = new Float64Array(rows.length);
  const runs: Run[] = [{ start: 0, end: rows.length, depth: 0 }];

  function packed(text: string, depth: number): number {
    let key = 0;
    for (let at = depth; at < depth + span; at++)
      key = key * base + (at < text.length ? text.charCodeAt(at) + 1 : 0);
    return sign * key;
  }

  function insertionSort(start: number, end: number): void {
    for (let next = start + 1; next < end; next++) {
      const row = rows[next]!;
      const text = texts[row]!;
      let at = next;
      for (; at > start; at--) {
        const before = texts[rows[at - 1]!]!;
        if (sign > 0 ? before <= text : before >= text) break;
        rows[at] = rows[at - 1]!;
      }
      rows[at] = row;
    }
  }

  let sincePause = 0;
  for (let run = runs.pop(); run; run = runs.pop()) {
    const { start, end, depth } = run;
    const items = { keys: scratch.subarray(start, end), rows: rows.subarray(start, end) };
    const { length } = items.rows;
    const first = texts[items.rows[0]!];
    let identical = true;
    let ordered = true;
    yield* inSteps(0, length, (from, to) => {
      for (let at = from; at < to; at++) {
        const text = texts[items.rows[at]!]!;
        items.keys[at] = packed(text, depth);
        identical &&= text === first;
        ordered &&= at === 0 || items.keys[at - 1]! <= items.keys[at]!;
      }
    });
    if (!identical) {
      const sorted = ordered ? items : yield* mergeSort(items);
      items.rows.set(sorted.rows);
      let tieStart = 0;
      yield* inSteps(1, length + 1, (from, to) => {
        for (let at = from; at < to; at++) {
          if (at < length && sorted.keys[at] === sorted.keys[tieStart]) continue;
          if (at - tieStart <= SHORT_RUN) insertionSort(start + tieStart, start + at);
          else runs.push({ start: start + tieStart, end: start + at, depth: depth + span });
          tieStart = at;
        }
      });
    }
    sincePause += length;
    if (sincePause >= ROWS_PER_STEP) {
      sincePause = 0;
      yield;
    }
  }
}
