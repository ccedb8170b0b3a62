import type { Column, Filter, TableEntry } from '../../protocol/explorer.ts';
import type { Engine } from '../../workers/db/driver.ts';
import { type Sql, sql } from '../../workers/db/sql.ts';

/** A table under its filters, as plain data. */
export interface Selection {
  engine: Engine;
  table: TableEntry;
  columns: Column[];
  filters: Filter[];
}

export const asText = (engine: Engine, value: Sql) =>
  sql`CAST(${value} AS ${sql.raw(engine === 'mysql' ? 'CHAR' : 'TEXT')})`;

export const asFloat = (engine: Engine, value: Sql | number) =>
  sql`CAST(${value} AS ${sql.raw(engine === 'postgres' ? 'DOUBLE PRECISION' : 'DOUBLE')})`;

/** The first characters of a date or a timestamp, which every engine writes in ISO order. */
export const timePrefix = (engine: Engine, value: Sql, length: number) =>
  sql`substr(${asText(engine, value)}, 1, ${sql.raw(String(length))})`;

function between(value: Sql, [low, high]: (Sql | string | null)[]): Sql[] {
  return [
    ...(low == null ? [] : [sql`${value} >= ${low}`]),
    ...(high == null ? [] : [sql`${value} <= ${high}`]),
  ];
}

function conditionsOf(filter: Filter, { kind, type }: Column, engine: Engine): Sql[] {
  const column = sql.id(filter.column);
  if ('missing' in filter) return [filter.missing ? sql`${column} IS NULL` : sql`${column} IS NOT NULL`];
  if ('days' in filter) return between(timePrefix(engine, column, 10), filter.days);
  if ('range' in filter) {
    if (kind !== 'number') return [];
    // SQLite holds long decimals as text.
    const value = engine === 'sqlite' && type.startsWith('decimal') ? asFloat(engine, column) : column;
    return between(
      value,
      filter.range.map((end) => (end === null ? null : asFloat(engine, end))),
    );
  }
  if ('contains' in filter) {
    const pattern = `%${filter.contains.replace(/[!%_]/g, '!$&')}%`;
    return [sql`lower(${asText(engine, column)}) LIKE lower(${pattern}) ESCAPE '!'`];
  }
  if (filter.values.length === 0) return [];
  return [sql`${kind === 'boolean' ? column : asText(engine, column)} IN (${sql.join(filter.values)})`];
}

/** `FROM ... WHERE ...`: the one place where filters become SQL. Those on a column that has gone are left out. */
export function fromSelection({ engine, table, columns, filters }: Selection, ...more: Sql[]): Sql {
  const conditions = filters.flatMap((filter) => {
    const column = columns.find(({ name }) => name === filter.column);
    return column ? conditionsOf(filter, column, engine) : [];
  });
  const all = [...conditions, ...more];
  const where = all.length > 0 ? sql` WHERE ${sql.join(all, sql` AND `)}` : sql``;
  return sql`FROM ${sql.id(...table.path)}${where}`;
}

export const selectedRows = (selection: Selection) => sql`SELECT * ${fromSelection(selection)}`;
