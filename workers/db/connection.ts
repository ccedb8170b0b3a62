import type { Table } from 'apache-arrow';
import { KirariError } from '../../protocol/errors.ts';
import { arrowStream, type ArrowStream } from '../arrow/arrow-stream.ts';
import { collectTable } from '../arrow/collect.ts';
import { uniqueNames } from '../arrow/field-names.ts';
import { render, type Driver } from './driver.ts';
import type { Sql } from './sql.ts';

export interface Connection extends AsyncDisposable {
  /** All rows, as objects. An integer is a number, or a bigint where a number would round it. */
  query<Row = Record<string, unknown>>(statement: Sql | string): Promise<Row[]>;
  /** All rows, as one Arrow table. */
  queryArrow(statement: Sql | string): Promise<Table>;
  /** Record batches as they are read. Nothing runs until the stream is read, and each reading runs it anew. */
  streamArrow(statement: Sql | string): ArrowStream;
  /** Resolves to the number of rows affected. */
  execute(statement: Sql | string): Promise<number>;
  /** Ends any unfinished streams. Closing twice is harmless. */
  close(): Promise<void>;
}

export function connectionOver(driver: Driver): Connection {
  let closed = false;

  function assertOpen() {
    if (closed)
      throw new KirariError('closed', 'This database connection is closed. Open another with connect().');
  }

  function renderIfOpen(statement: Sql | string) {
    assertOpen();
    return render(statement, driver.dialect);
  }

  function streamArrow(statement: Sql | string) {
    return arrowStream({
      pump: async (sink) => driver.pump(renderIfOpen(statement), sink),
      async *chunks() {
        for await (const chunk of driver.chunks(renderIfOpen(statement))) {
          yield chunk;
          // A stream cut short by close() must not look complete.
          assertOpen();
        }
      },
    });
  }

  async function close() {
    if (closed) return;
    closed = true;
    await driver.close();
  }

  return {
    async query<Row>(statement: Sql | string) {
      const cursor = await driver.open(renderIfOpen(statement));
      try {
        const names = uniqueNames(cursor.columns.map(({ name }) => name));
        const rows = await cursor.read(Infinity);
        return rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])) as Row);
      } finally {
        await cursor.close();
      }
    },
    queryArrow: (statement) => collectTable(streamArrow(statement)),
    streamArrow,
    execute: async (statement) => driver.execute(renderIfOpen(statement)),
    close,
    [Symbol.asyncDispose]: close,
  };
}
