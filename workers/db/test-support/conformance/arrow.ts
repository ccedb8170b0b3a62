import * as arrow from 'apache-arrow';
import { expect, test } from 'vitest';
import { numbered, numbersIn } from './samples.ts';

const sample = () =>
  arrow.tableFromArrays({
    n: Int32Array.of(1, 2),
    big: BigInt64Array.of(2n ** 63n - 1n, -(2n ** 63n)),
    word: ['a', 'b'],
  });
const ROWS = [
  { n: 1, big: 2n ** 63n - 1n, word: 'a' },
  { n: 2, big: -(2n ** 63n), word: 'b' },
];
const readerOf = (table) => arrow.RecordBatchReader.from(arrow.tableToIPC(table));

export function arrowChecks(fresh) {
  test('Arrow gives the rows and columns of the ordinary forms', async () => {
    const { db } = await fresh();
    await db.writeTable('t', sample());
    expect(await db.readTable('t')).toEqual(ROWS);
    expect((await db.readTableArrow('t')).toArray().map((row) => row.toJSON())).toEqual(ROWS);
    const empty = await db.queryArrow('SELECT * FROM t WHERE n > ?', [5]);
    expect([empty.numRows, empty.schema.names]).toEqual([0, ['n', 'big', 'word']]);
  });

  test('a stream is read a chunk at a time, and leaving it frees the connection', async () => {
    const { db } = await fresh();
    await db.writeTable('t', numbered(20_000));
    const batches = db.streamArrow('SELECT n FROM t ORDER BY n')[Symbol.asyncIterator]();
    expect((await batches.next()).value.numRows).toBeLessThan(20_000);
    await batches.return();
    expect((await batches.next()).done).toBe(true);
    expect(await db.execute('DELETE FROM t')).toBe(20_000);
  });

  test('create takes a schema, table, batch or stream, and consumes nothing', async () => {
    const { db } = await fresh();
    const reader = readerOf(sample());
    for (const [index, from] of [sample().schema, sample(), sample().batches[0], reader].entries()) {
      await db.createTableArrow(`t${index}`, from, { temporary: index === 0 });
      expect([await db.listFields(`t${index}`), await db.readTable(`t${index}`)]).toEqual([
        ['n', 'big', 'word'],
        [],
      ]);
    }
    expect(await db.appendTable('t3', reader)).toBe(2);
    await expect(db.createTableArrow('t3', sample())).rejects.toThrow('already exists');
    await db.createTableArrow('u', db.streamArrow('SELECT word FROM t3'));
    expect([await db.readTable('t3'), await db.listFields('u')]).toEqual([ROWS, ['word']]);
  });

  test('a stream can be copied on its own connection, even over its own table', async () => {
    const { db } = await fresh();
    await db.writeTable('t', numbered(3000));
    expect(await db.writeTable('t', db.streamArrow('SELECT n FROM t WHERE n > 1'), { overwrite: true })).toBe(
      2999,
    );
    expect((await numbersIn(db))[0]).toBe(2);
  });

  test('rows that use the connection which writes them fail, and do not hang', async () => {
    const { db } = await fresh();
    async function* streaming() {
      yield* db.streamArrow('SELECT 1 AS n');
    }
    async function* querying() {
      yield sample();
      await db.query('SELECT 1');
    }
    for (const rows of [streaming, querying])
      await expect(db.writeTable('t', rows())).rejects.toThrow('second connection');
    expect(await db.listTables()).toEqual([]);
  });

  test('Arrow data binds as a batch', async () => {
    const { db } = await fresh();
    await db.createTableArrow('t', sample());
    expect(await db.executeBatch('INSERT INTO t VALUES (?, ?, ?)', readerOf(sample()))).toBe(2);
    expect(
      await db.queryBatch('SELECT * FROM t WHERE word = :word AND n = :n AND big = :big', sample()),
    ).toEqual(ROWS);
  });
}
