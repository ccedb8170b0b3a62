import type { Column, ColumnSummary, Profile } from '../../protocol/explorer.ts';
import type { Connection } from '../../workers/db/connection.ts';
import { type Sql, sql } from '../../workers/db/sql.ts';
import { readRows, sampleRows, toNumber, toTime } from './sample.ts';
import { asText, fromSelection, type Selection } from './selection.ts';

const SAMPLE_ROWS = 20_000;
const SAMPLE_CELLS = 200_000;
const SCANNED_CELLS = 20_000_000;
const SCANNED_COLUMNS = 300;
const BINS = 24;
const MAX_VALUES = 300;
const MAX_VALUE_LENGTH = 200;
const GRAINS = [1, 0.1, 0.01];

/** What one pass over every row tells of a column. */
interface Whole {
  missing: number;
  ends: unknown[];
}

const isMultiple = (number: number, step: number) =>
  Math.abs(number / step - Math.round(number / step)) < 1e-9 && (number === 0 || Math.abs(number) > step / 2);

function binned(numbers: number[], frame: ColumnSummary | undefined, ends: number[]) {
  const seen = [...numbers, ...ends];
  if (seen.length === 0 && !frame?.extent) return { counts: [] };
  const extent = frame?.extent ?? [
    seen.reduce((a, b) => Math.min(a, b)),
    seen.reduce((a, b) => Math.max(a, b)),
  ];
  const [low, high] = extent;
  // Rounded values would show as a comb, unless every bin takes as many of them.
  const grain = frame ? frame.grain : GRAINS.find((step) => seen.every((number) => isMultiple(number, step)));
  const steps = grain && Math.round((high - low) / grain) + 1;
  const width = steps ? Math.ceil(steps / BINS) * grain : high / BINS - low / BINS || 1;
  const binOf = (number: number) => Math.floor((number - low) / width + 1e-9) || 0;
  const counts = Array<number>(Math.min(BINS, binOf(high) + 1)).fill(0);
  for (const number of numbers) counts[Math.max(0, Math.min(counts.length - 1, binOf(number)))]!++;
  return { extent, grain, counts };
}

function summarise(
  column: Column,
  cells: unknown[],
  frame: ColumnSummary | undefined,
  whole: Whole | undefined,
): ColumnSummary {
  const present = cells.filter((cell) => cell !== null);
  const tally = new Map<string | boolean, number>();
  for (const cell of present) {
    const key = typeof cell === 'boolean' ? cell : String(cell);
    tally.set(key, (tally.get(key) ?? 0) + 1);
  }
  const common = {
    ...column,
    missing: whole?.missing ?? cells.length - present.length,
    distinct: tally.size,
  };
  if (column.kind === 'other') return { ...common, counts: [] };
  if (column.kind === 'number' || column.kind === 'time') {
    const numbers = (values: unknown[]) =>
      values.map(column.kind === 'time' ? toTime : toNumber).filter((value) => value !== null);
    return { ...common, ...binned(numbers(present), frame, numbers(whole?.ends ?? [])) };
  }
  const ranked = [...tally].sort((a, b) => b[1] - a[1]).slice(0, MAX_VALUES);
  const values =
    frame?.values ?? ranked.map(([value]) => value).filter((v) => String(v).length < MAX_VALUE_LENGTH);
  return { ...common, values, counts: values.slice(0, BINS).map((value) => tally.get(value) ?? 0) };
}

/** Long texts and blobs stay in the database. */
function cellOf(db: Connection, { name, kind }: Column): Sql {
  if (kind === 'other') return sql`CASE WHEN ${sql.id(name)} IS NOT NULL THEN 1 END`;
  if (kind !== 'text') return sql.id(name);
  return sql`substr(${asText(db.engine, sql.id(name))}, 1, ${sql.raw(String(MAX_VALUE_LENGTH))})`;
}

async function scan(db: Connection, selection: Selection, total: number): Promise<Whole[]> {
  const items = selection.columns.map(({ name, kind }) =>
    (kind === 'number' || kind === 'time' ? ['count', 'min', 'max'] : ['count']).map(
      (aggregate) => sql`${sql.raw(aggregate)}(${sql.id(name)})`,
    ),
  );
  const [row = []] = await readRows(db, items.flat(), fromSelection(selection));
  return items.map(({ length }) => {
    const [present, ...ends] = row.splice(0, length);
    return { missing: total - Number(present), ends };
  });
}

/** Summarises every column. With `frame`, the unfiltered table's profile, it counts into the same bins. */
export async function readProfile(db: Connection, selection: Selection, frame?: Profile): Promise<Profile> {
  const { columns, table } = selection;
  const limit = Math.min(SAMPLE_ROWS, Math.ceil(SAMPLE_CELLS / columns.length));
  const cells = columns.map((column) => cellOf(db, column));
  const { rows, ...coverage } = await sampleRows(db, selection, cells, limit);
  const { read, total } = coverage;
  const isQuick = columns.length <= SCANNED_COLUMNS && total * columns.length <= SCANNED_CELLS;
  const wholes = read < total && isQuick && !frame ? await scan(db, selection, total) : undefined;
  return {
    table: table.name,
    scanned: wholes ? total : read,
    ...coverage,
    columns: columns.map((column, index) =>
      summarise(
        column,
        rows.map((row) => row[index]),
        frame?.columns[index],
        wholes?.[index],
      ),
    ),
  };
}
