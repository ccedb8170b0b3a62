import { KirariError } from '../../protocol/errors.ts';
import type { IpcChunk, IpcSink } from '../../protocol/ipc-chunk.ts';
import { isSql, toWire, type Sql, type SqlValue } from './sql.ts';

export interface Dialect {
  quoteName(name: string): string;
  /** `position` counts from 1. */
  placeholder(position: number): string;
}

/** A statement in one engine's dialect. */
export interface Statement {
  text: string;
  values: SqlValue[];
}

/** One open connection to one engine. It reports the engine's failures as `DatabaseError`. */
export interface Driver {
  readonly dialect: Dialect;
  query(statement: Statement): Promise<Record<string, unknown>[]>;
  /** Resolves to the number of rows affected. */
  execute(statement: Statement): Promise<number>;
  /** Reads only as far as it is asked to, and yields at least one chunk. */
  chunks(statement: Statement): AsyncIterable<IpcChunk>;
  /** Gives the rows of `chunks` by the engine's fastest way. What the sink throws comes out unchanged. */
  pump(statement: Statement, sink: IpcSink): Promise<void>;
  close(): Promise<void>;
}

/** The statement stays out of the message, which may be shown or logged where the SQL should not be. */
export class DatabaseError extends KirariError {
  readonly sql: string | undefined;

  constructor(message: string, { sql, ...options }: ErrorOptions & { sql?: string } = {}) {
    super('database', message, options);
    this.sql = sql;
  }
}

export function render(statement: Sql | string, dialect: Dialect): Statement {
  if (typeof statement === 'string') return { text: statement, values: [] };
  if (!isSql(statement)) {
    throw new KirariError('usage', 'A statement must be a string or be made with the sql`...` tag.');
  }
  const values: SqlValue[] = [];
  const pieces = toWire(statement).map((part) => {
    if ('text' in part) return part.text;
    if ('names' in part) return part.names.map((name) => dialect.quoteName(name)).join('.');
    return dialect.placeholder(values.push(part.value));
  });
  return { text: pieces.join(''), values };
}
