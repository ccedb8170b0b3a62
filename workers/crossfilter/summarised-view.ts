import type { AnswerRequest, FilterModel, Measure, Selection, ViewRow } from '../../protocol/crossfilter.ts';
import { type Cells, destinations, merge, type Sieve } from './cube.ts';
import { finishRows } from './finish-rows.ts';
import { codeCount, codeOfChoice, codeOfEdge, type Model, type View } from './statements.ts';

export interface Grouping {
  /** The group of each cell. A view with no groups has none, and one group. */
  ofCell: Uint32Array | undefined;
  keys: unknown[][];
}

const MAX_SLICE_CELLS = 50_000;
const KEPT_SLICES = 16;

export const expressionKey = ({ of }: Measure<unknown>) =>
  JSON.stringify(of, (_key, value: unknown) =>
    typeof value === 'bigint' ? { bigint: String(value) } : value,
  );

function passingCodes(filter: FilterModel<unknown>, selection: Selection): Uint8Array {
  const passes = new Uint8Array(codeCount(filter));
  if ('among' in selection) {
    for (const value of selection.among)
      passes[value === null ? 0 : codeOfChoice(filter.choices!.indexOf(value))] = 1;
    return passes;
  }
  const codeOf = (end: unknown) => codeOfEdge(filter.edges!.indexOf(end as number));
  return passes.fill(
    1,
    selection.low === null ? 1 : codeOf(selection.low),
    selection.high === null ? undefined : codeOf(selection.high) + 1,
  );
}

function valueOf(measure: Measure<unknown>, { rows, moments }: Cells, cell: number): number | null {
  if (!measure.of) return rows[cell]!;
  const { count, sum, min, max, m2 } = moments.get(expressionKey(measure))!;
  const n = count[cell]!;
  if (measure.statistic === 'count') return n;
  if (measure.statistic === 'variance') return n < 2 ? null : m2![cell]! / (n - 1);
  if (n === 0) return null;
  if (measure.statistic === 'mean') return sum![cell]! / n;
  return { sum, min, max }[measure.statistic as 'sum']![cell]!;
}

/**
 * Answers one view from a cube. While one filter moves and the others stand, it works from a slice: the cube merged
 * down to that filter's codes and the view's groups. A step then costs the same however large the table is.
 */
export class SummarisedView {
  private readonly slices = new Map<string, Cells>();
  private readonly expressions: string[];

  constructor(
    private readonly model: Model,
    private readonly view: View,
    private readonly cube: Cells,
    /** Of each cell, by free filter. */
    private readonly codes: Map<string, Uint16Array>,
    private readonly grouping: Grouping,
  ) {
    this.expressions = [
      ...new Set(
        Object.values(view.measures).flatMap((measure) => (measure.of ? expressionKey(measure) : [])),
      ),
    ];
  }

  answer({ selections, active }: AnswerRequest): ViewRow[] {
    const { keys, ofCell } = this.grouping;
    const applies = (name: string) => this.codes.has(name) && !this.view.ignore.includes(name);
    const isSliced =
      active !== undefined &&
      applies(active) &&
      codeCount(this.model.filters[active]!) * keys.length <= MAX_SLICE_CELLS;
    const moving = isSliced ? active : undefined;
    const standing = Object.entries(selections).filter(([name]) => applies(name) && name !== moving);

    let cells = this.slice(moving, standing);
    if (moving !== undefined) {
      const passes =
        Object.hasOwn(selections, moving) && passingCodes(this.model.filters[moving]!, selections[moving]!);
      const targets = new Int32Array(cells.size).map((_, cell) =>
        passes && passes[Math.floor(cell / keys.length)] === 0 ? -1 : cell % keys.length,
      );
      cells = merge(cells, this.expressions, targets, keys.length);
    }
    const measures = Object.values(this.view.measures);
    const rows = keys.flatMap((key, group) =>
      // As in SQL, a group with no rows is absent, but a view with no groups always has its one row.
      ofCell && cells.rows[group] === 0
        ? []
        : [[...key, ...measures.map((measure) => valueOf(measure, cells, group))]],
    );
    return finishRows(this.view, rows);
  }

  private slice(moving: string | undefined, standing: [string, Selection][]): Cells {
    const key = JSON.stringify([moving, standing]);
    const slice = this.slices.get(key) ?? this.cutSlice(moving, standing);
    // Set anew, so that the one used longest ago is first.
    this.slices.delete(key);
    if (slice.size <= MAX_SLICE_CELLS) this.slices.set(key, slice);
    if (this.slices.size > KEPT_SLICES) this.slices.delete(this.slices.keys().next().value!);
    return slice;
  }

  private cutSlice(moving: string | undefined, standing: [string, Selection][]): Cells {
    const { filters } = this.model;
    const { keys, ofCell } = this.grouping;
    const sieves = standing.map(([name, selection]): Sieve => ({
      codes: this.codes.get(name)!,
      passes: passingCodes(filters[name]!, selection),
    }));
    const targets = destinations(this.cube.size, sieves, ofCell, keys.length, this.codes.get(moving ?? ''));
    return merge(
      this.cube,
      this.expressions,
      targets,
      keys.length * (moving === undefined ? 1 : codeCount(filters[moving]!)),
    );
  }
}
