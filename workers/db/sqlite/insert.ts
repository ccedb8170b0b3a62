import type { Database, Statement } from 'better-sqlite3';
import type { Cell } from '../../arrow/column-types.ts';
import type { RowSource, Value } from '../data-types.ts';
import { quoteTable, type TableName } from '../driver.ts';
import { dialect } from './dialect.ts';
import { storedInstant } from './values.ts';

// Enough to spread the cost of a call into the addon thinly; more only makes the statement slow to compile.
const VALUES_PER_STATEMENT = 1000;

/** `reporting` wraps only SQLite's own work, so that what the source throws comes out unchanged. */
export async function insertRows(
  database: Database,
  table: TableName,
  source: RowSource,
  reporting: (work: () => void) => void,
): Promise<number> {
  const { columns } = source;
  const width = columns.length;
  const rowsPerStatement = Math.ceil(VALUES_PER_STATEMENT / width);
  const instants = columns.map(({ type }) => type === 'timestamptz');
  // The addon binds every number as REAL, which a TEXT column would store as "666.0". Casting costs less than a bigint.
  const wholes = columns.map(({ type }) => type === 'integer' || type === 'bigint');
  const tuple = `(${wholes.map((whole) => (whole ? 'CAST(? AS INTEGER)' : '?')).join()})`;
  const names = columns.map(({ name }) => dialect.quoteName(name)).join();
  const prepare = (rows: number) =>
    database.prepare<Cell[]>(
      `INSERT INTO ${quoteTable(table, dialect)} (${names}) VALUES ${Array(rows).fill(tuple).join()}`,
    );

  const cells = Array<Cell>(rowsPerStatement * width).fill(null);
  let full: Statement<Cell[]> | undefined;
  let filled = 0;
  let count = 0;

  function add(rows: Value[][]) {
    for (const row of rows) {
      for (let index = 0; index < width; index++) {
        const value = row[index] ?? null;
        if (typeof value === 'boolean') cells[filled++] = value ? 1n : 0n;
        else cells[filled++] = instants[index] && typeof value === 'string' ? storedInstant(value) : value;
      }
      if (filled < cells.length) continue;
      (full ??= prepare(rowsPerStatement)).run(...cells);
      filled = 0;
    }
    count += rows.length;
  }

  for await (const rows of source.batches()) reporting(() => add(rows));
  if (filled > 0) reporting(() => prepare(filled / width).run(...cells.slice(0, filled)));
  return count;
}
