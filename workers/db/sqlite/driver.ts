import type { Database, Statement as Prepared } from 'better-sqlite3';
import { KirariError, messageOf } from '../../../protocol/errors.ts';
import { formatBytes } from '../../../protocol/format-bytes.ts';
import { ChunkWriter } from '../../arrow/chunk-writer.ts';
import type { Cell } from '../../arrow/column-types.ts';
import { uniqueNames } from '../../arrow/field-names.ts';
import { DatabaseError, type Dialect, type Driver, type Statement } from '../driver.ts';
import { RowPusher } from './row-pusher.ts';
import { toParameter, toRowValue, typeDeclaredAs } from './values.ts';

export interface SqliteDriverOptions {
  /** What to advise when a write meets a read-only database. */
  readOnlyRemedy?: string;
  /** Sees each statement before SQLite does, and throws to refuse it. */
  vet?(text: string): void;
  /** The size that the main database is held to, for the message when it is full. */
  scratchBytes?: number;
}

const dialect: Dialect = {
  quoteName: (name) => `"${name.replaceAll('"', '""')}"`,
  placeholder: () => '?',
};

function writerFor(prepared: Prepared<Cell[], Cell[]>): ChunkWriter {
  const columns = prepared.reader ? prepared.columns() : [];
  return new ChunkWriter(columns.map(({ name, type }) => ({ name, declared: typeDeclaredAs(type) })));
}

export function sqliteDriver(
  database: Database,
  { readOnlyRemedy, vet, scratchBytes }: SqliteDriverOptions = {},
): Driver {
  const pusher = new RowPusher(database);
  const openCursors = new Set<Iterator<Cell[]>>();

  function remedyFor(error: unknown): string | undefined {
    if (error instanceof Error && 'code' in error && error.code === 'SQLITE_READONLY') return readOnlyRemedy;
    if (openCursors.size > 0 && messageOf(error).includes('is busy executing')) {
      return 'Finish reading its streams before writing, or write through a second connection.';
    }
    return undefined;
  }

  function failure(error: unknown, { text }: Statement): KirariError {
    if (error instanceof KirariError) return error;
    if (scratchBytes && error instanceof Error && 'code' in error && error.code === 'SQLITE_FULL') {
      const limit = formatBytes(scratchBytes);
      return new KirariError(
        'limit',
        `This session's own tables have filled the disk or their limit of ${limit}. Drop some.`,
      );
    }
    const message = [messageOf(error), remedyFor(error)].filter(Boolean).join('. ');
    return new DatabaseError(message, { sql: text, cause: error });
  }

  function prepare({ text, values }: Statement) {
    vet?.(text);
    const prepared = database.prepare<Cell[], Cell[]>(text);
    if (prepared.reader) prepared.raw().safeIntegers();
    return { prepared, parameters: values.map(toParameter) };
  }

  return {
    dialect,

    async query(statement) {
      try {
        const { prepared, parameters } = prepare(statement);
        if (!prepared.reader) {
          prepared.run(...parameters);
          return [];
        }
        const rows = prepared.all(...parameters);
        const names = uniqueNames(prepared.columns().map(({ name }) => name));
        // Copying a template makes even "__proto__" an ordinary property.
        const template = Object.fromEntries<Cell>(names.map((name) => [name, null]));
        return rows.map((cells) => {
          const row = { ...template };
          names.forEach((name, index) => (row[name] = toRowValue(cells[index] ?? null)));
          return row;
        });
      } catch (error) {
        throw failure(error, statement);
      }
    },

    async execute(statement) {
      try {
        const { prepared, parameters } = prepare(statement);
        return prepared.run(...parameters).changes;
      } catch (error) {
        throw failure(error, statement);
      }
    },

    async *chunks(statement) {
      let cursor: IterableIterator<Cell[]> | undefined;
      try {
        const { prepared, parameters } = prepare(statement);
        const writer = writerFor(prepared);
        if (prepared.reader) openCursors.add((cursor = prepared.iterate(...parameters)));
        else prepared.run(...parameters);
        for (const row of cursor ?? []) if (writer.append(row)) yield writer.take();
        if (writer.owesChunk) yield writer.take();
      } catch (error) {
        throw failure(error, statement);
      } finally {
        if (cursor) openCursors.delete(cursor);
      }
    },

    async pump(statement, sink) {
      let inSink = false;
      function send(writer: ChunkWriter) {
        const chunk = writer.take();
        inSink = true;
        sink(chunk);
        inSink = false;
      }
      try {
        const { prepared, parameters } = prepare(statement);
        const writer = writerFor(prepared);
        if (prepared.reader) pusher.push(prepared, parameters, (row) => writer.append(row) && send(writer));
        else prepared.run(...parameters);
        if (writer.owesChunk) send(writer);
      } catch (error) {
        throw inSink ? error : failure(error, statement);
      }
    },

    async close() {
      for (const cursor of openCursors) cursor.return?.();
      database.close();
    },
  };
}
