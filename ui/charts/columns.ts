import { cellText, countOf, isNumeric, type Rows } from '../data/rows.ts';
import { inSteps, type Work } from '../data/sliced.ts';

export const MAX_SERIES = 8;
/** Of bars or boxes. */
export const MAX_BANDS = 60;
const MAX_COUNTED_VALUES = 10_000;

/** A chart that cannot be drawn as asked. Its message is shown in the chart's place. */
export class ChartProblem extends Error {}

export function columnNamed(rows: Rows, name: string): number {
  const index = rows.columns.findIndex((column) => column.name === name);
  if (index >= 0) return index;
  const names = rows.columns.map((column) => `“${column.name}”`).join(', ');
  throw new ChartProblem(`There is no column “${name}” to draw. The columns are ${names}.`);
}

export function numericColumn(rows: Rows, name: string): number {
  const index = columnNamed(rows, name);
  const { kind } = rows.columns[index]!;
  if (isNumeric(kind) || kind === 'null') return index;
  throw new ChartProblem(
    `The column “${name}” holds ${kind} values. Choose a column of numbers, or cast it.`,
  );
}

/** NaN for NULL and for what no axis can hold. */
export function numberAt(rows: Rows, row: number, column: number): number {
  const value = Number(rows.get(row, column) ?? NaN);
  return Number.isFinite(value) ? value : NaN;
}

const ISO_TIME = /^(\d{4}-\d\d(?:-\d\d)?)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** Text without a zone is read as UTC, and axes are labelled in UTC, so the browser's zone shifts nothing. */
export function parseTime(text: string): number {
  const parts = ISO_TIME.exec(text);
  if (!parts) return NaN;
  return Date.parse(parts[2] ? `${parts[1]}T${parts[2]}${parts[3] ?? 'Z'}` : text);
}

/** Numbers the distinct values of a column in the order they appear, up to a limit. */
export class Categories {
  readonly names: string[] = [];
  readonly #indexes = new Map<string, number>();
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** NaN for a value past the limit. */
  indexOf(name: string): number {
    let index = this.#indexes.get(name);
    if (index === undefined) {
      index = this.names.length < this.#limit ? this.names.push(name) - 1 : NaN;
      if (this.#indexes.size <= MAX_COUNTED_VALUES) this.#indexes.set(name, index);
    }
    return index;
  }

  /** Says so if values were left out. */
  notes(column: string | undefined): string[] {
    const { size } = this.#indexes;
    if (size <= this.#limit) return [];
    const total =
      size > MAX_COUNTED_VALUES ? `over ${countOf(MAX_COUNTED_VALUES, 'value')}` : countOf(size, 'value');
    return [`Showing the first ${this.#limit.toLocaleString('en-US')} of ${total} of “${column}”.`];
  }
}

/** Splits rows into series by a colour column; with none, all are in one series called `single`. */
export function seriesReader(rows: Rows, color: string | undefined, single: string) {
  const series = new Categories(MAX_SERIES);
  if (color === undefined) {
    series.indexOf(single);
    return { series, seriesAt: () => 0 };
  }
  const column = columnNamed(rows, color);
  return { series, seriesAt: (row: number) => series.indexOf(cellText(rows.get(row, column) ?? 'NULL')) };
}

export const summedNotes = (x: string) => [`Rows with the same “${x}” are added up.`];

export function skippedNotes(count: number): string[] {
  return count === 0 ? [] : [`Left out: ${countOf(count, 'row')} with no value to draw.`];
}

export type Scale =
  { kind: 'number'; integers: boolean } | { kind: 'time' } | { kind: 'category'; names: string[] };

export interface Positions {
  scale: Scale;
  /** One for each row. NaN for NULL; infinite for a category past the limit. */
  values: Float64Array;
  notes: string[];
}

const MAX_AXIS_CATEGORIES = 5000;

/** Places a column's values along an axis: as numbers, as times if all of them are, or else as categories. */
export function* positionsOf(rows: Rows, name: string, rowCount: number): Work<Positions> {
  const column = columnNamed(rows, name);
  const { kind } = rows.columns[column]!;
  const values = new Float64Array(rowCount);
  const fill = (place: (row: number) => number) =>
    inSteps(0, rowCount, (from, to) => {
      for (let row = from; row < to; row++) values[row] = place(row);
    });
  const fillFromText = (place: (text: string) => number) =>
    fill((row) => {
      const cell = rows.get(row, column);
      return cell === null ? NaN : place(cellText(cell));
    });

  if (isNumeric(kind) || kind === 'null') {
    yield* fill((row) => numberAt(rows, row, column));
    return { scale: { kind: 'number', integers: kind === 'integer' }, values, notes: [] };
  }

  let allTimes = true;
  const timing = fillFromText((text) => {
    const time = parseTime(text);
    allTimes &&= !Number.isNaN(time);
    return time;
  });
  while (!timing.next().done && allTimes) yield;
  if (allTimes) return { scale: { kind: 'time' }, values, notes: [] };

  const categories = new Categories(MAX_AXIS_CATEGORIES);
  yield* fillFromText((text) => {
    const index = categories.indexOf(text);
    return Number.isNaN(index) ? Infinity : index;
  });
  return { scale: { kind: 'category', names: categories.names }, values, notes: categories.notes(name) };
}
