import type { Client, Connection, QueryResult } from 'pg';
import type PgCursor from 'pg-cursor';

type TextRow = (string | null)[];

export interface Page {
  rows: TextRow[];
  result: Pick<QueryResult, 'fields' | 'command' | 'rowCount'> | undefined;
}

export interface Portal {
  read(count: number): Promise<Page>;
  close(): Promise<void>;
}

/** What pg calls on a running query, and its typings leave out. */
interface Handlers {
  handleError(error: Error): void;
  handleCopyInResponse(connection: { sendCopyFail(reason: string): void }): void;
  handleCopyData(): void;
}

const UNPARSED = { getTypeParser: () => (text: string) => text };
const NO_COPY = 'COPY cannot use STDIN or STDOUT here. Use appendTable or a query.';

/**
 * A pg-cursor with what it lacks: typed parameters, an answer to COPY, and a report of errors that come after the last
 * row (a deferred constraint, a lost connection), for which it would wait for ever.
 */
export function openPortal(
  client: Client,
  Cursor: typeof PgCursor,
  { text, values, types }: { text: string; values: TextRow; types: number[] },
): Portal {
  const cursor = new Cursor<TextRow>(text, values, { rowMode: 'array', types: UNPARSED });
  const handlers = cursor as unknown as Handlers;
  const { submit } = cursor;
  const { handleError } = handlers;
  let failure: Error | undefined;
  let rejectWaiting: ((error: Error) => void) | undefined;
  let copiedOut = false;

  cursor.submit = (connection: Connection) => {
    const { parse } = connection;
    connection.parse = (query, more) => parse.call(connection, { ...query, types: types as never }, more);
    try {
      submit.call(cursor, connection);
    } finally {
      connection.parse = parse;
    }
  };
  handlers.handleError = (error) => {
    failure ??= error;
    handleError.call(cursor, error);
    rejectWaiting?.(failure);
  };
  handlers.handleCopyInResponse = (connection) => connection.sendCopyFail(NO_COPY);
  handlers.handleCopyData = () => (copiedOut = true);
  client.query(cursor);

  return {
    read: (count) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        rejectWaiting = reject;
        cursor.read(count, (error, rows, result) => {
          if (error || copiedOut) reject(error ?? new Error(NO_COPY));
          else resolve({ rows, result });
        });
      }),
    close: () =>
      new Promise((resolve, reject) => {
        if (failure) return resolve();
        rejectWaiting = reject;
        cursor.close(() => resolve());
      }),
  };
}

/** Has the server check a statement and its parameters' types, without running it. */
export function parseOnly(client: Client, text: string, types: number[]): Promise<void> {
  return new Promise((resolve, reject) => {
    client.query({
      submit(connection: Connection) {
        connection.parse({ name: '', text, types: types as never }, true);
        connection.sync();
      },
      handleError: reject,
      handleReadyForQuery: () => resolve(),
    });
  });
}
