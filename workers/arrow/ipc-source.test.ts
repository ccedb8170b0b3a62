import * as arrow from 'apache-arrow';
import { expect, test } from 'vitest';
import { MAX_CHUNK_BYTES } from './chunk-writer.ts';
import { collectTable } from './collect.ts';
import { asIpcSource } from './ipc-source.ts';
import { chunksOf, columnsOf, tablesOf, typesOf } from './test-support/chunks.ts';

async function* streamOf(...values) {
  yield* values;
}

test('other values are not sources', () => {
  for (const value of [null, undefined, 1, 'text', [{ a: 1 }], { schema: {}, batches: [] }, new Map()]) {
    expect(asIpcSource(value)).toBeUndefined();
  }
});

test('a large table leaves in bounded chunks, the first one small', async () => {
  const numbers = Array.from({ length: 60_000 }, (_, n) => (n % 7 ? n : null));
  const table = new arrow.Table({
    n: arrow.vectorFromArray(numbers, new arrow.Float64()),
    text: arrow.vectorFromArray(
      numbers.map((n) => `flight number ${n}`),
      new arrow.Utf8(),
    ),
    kind: arrow.vectorFromArray(numbers.map((n) => `kind ${n % 3}`)),
    nothing: arrow.vectorFromArray(
      numbers.map(() => null),
      new arrow.Null(),
    ),
  });
  const chunks = await chunksOf(asIpcSource(table));
  expect(chunks[0].rows).toBe(256);
  expect(chunks.length).toBeLessThan(20);
  expect(Math.max(...chunks.map(({ bytes }) => bytes.length))).toBeLessThan(MAX_CHUNK_BYTES * 1.05);
  expect(columnsOf(await collectTable(asIpcSource(table)))).toEqual(columnsOf(table));
});

test('a batch and a stream of batches are sources', async () => {
  const [batch] = arrow.tableFromArrays({ a: Int32Array.of(1, 2) }).batches;
  expect((await tablesOf(asIpcSource(batch))).map(columnsOf)).toEqual([[[1, 2]]]);
  expect((await tablesOf(asIpcSource(streamOf(batch, batch)))).map(columnsOf)).toEqual([[[1, 2]], [[1, 2]]]);
});

test('an empty result is one chunk, with its columns if it has any', async () => {
  const empty = new arrow.Table(new arrow.Schema([new arrow.Field('a', new arrow.Int32())]));
  expect((await tablesOf(asIpcSource(empty))).map(typesOf)).toEqual([['Int32']]);
  expect((await tablesOf(asIpcSource(streamOf()))).map(typesOf)).toEqual([[]]);
});

test('repeated field names are told apart', async () => {
  const children = [
    arrow.vectorFromArray([7], new arrow.Int32()),
    arrow.vectorFromArray(['x'], new arrow.Utf8()),
  ];
  const fields = children.map(({ type }) => new arrow.Field('id', type));
  const data = arrow.makeData({
    type: new arrow.Struct(fields),
    children: children.map(({ data }) => data[0]),
  });
  const [table] = await tablesOf(asIpcSource(new arrow.RecordBatch(new arrow.Schema(fields), data)));
  expect(table.get(0).toJSON()).toEqual({ id: 7, id_2: 'x' });
  expect(table.schema.fields[1].metadata.get('kirari:name')).toBe('id');
});

test('a stream of other things is refused', async () => {
  await expect(chunksOf(asIpcSource(streamOf({ a: 1 })))).rejects.toMatchObject({ code: 'unsendable' });
});

test('batches are never narrowed to make one table', async () => {
  const tables = [Float64Array.of(0.5), Int32Array.of(1)].map((a) => arrow.tableFromArrays({ a }));
  await expect(collectTable(asIpcSource(streamOf(...tables)))).rejects.toThrow('from Float64 to Int32');
});
