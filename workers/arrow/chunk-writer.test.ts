import { tableFromIPC } from 'apache-arrow';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { pumpIpc } from '../../protocol/ipc-chunk.ts';
import { ChunkWriter, MAX_CHUNK_BYTES } from './chunk-writer.ts';
import { collectTable } from './collect.ts';
import { cellKinds, columnsOf, seeded, typesOf } from './test-support/chunks.ts';

function collect(batches, declared = 'null') {
  const writer = new ChunkWriter([{ name: 'a', declared }]);
  return collectTable({
    async [pumpIpc](sink) {
      for (const batch of batches) {
        for (const cell of batch) writer.append([cell]);
        sink(writer.take());
      }
    },
  });
}

/** Turns what Arrow holds back into the kind of value that went in. */
function readBack(held, original) {
  if (held === null) return null;
  if (typeof original === 'bigint') return BigInt(held);
  if (typeof original === 'number') return Number(held);
  if (typeof original === 'string') return held;
  return Uint8Array.from(typeof held === 'string' ? Buffer.from(held.slice(2, -1), 'hex') : held);
}

test('every value can be read back exactly, and where batches end makes no difference', async () => {
  const batches = fc.subarray(cellKinds, { minLength: 1, maxLength: 3 }).chain((kinds) =>
    fc.array(fc.oneof(fc.array(fc.oneof(...kinds)), ...kinds.map((kind) => fc.array(kind))), {
      minLength: 1,
    }),
  );
  const declared = fc.constantFrom('null', 'int32', 'float64', 'text', 'binary');
  await fc.assert(
    fc.asyncProperty(batches, declared, async (batches, declared) => {
      const cells = batches.flat();
      const table = await collect(batches, declared);
      const [held] = columnsOf(table);
      expect(held.map((value, row) => readBack(value, cells[row]))).toEqual(cells);
      const whole = await collect([cells], declared);
      expect([typesOf(table), held]).toEqual([typesOf(whole), columnsOf(whole)[0]]);
    }),
    { ...seeded, numRuns: 500 },
  );
});

test('apache-arrow reads any mix of columns and names', () => {
  const columns = fc.integer({ min: 1, max: 600 }).chain((length) => {
    const values = cellKinds.map((kind) => fc.array(fc.option(kind), { minLength: 1 }));
    const repeated = fc
      .oneof(...values)
      .map((some) => Array.from({ length }, (_, row) => some[row % some.length]));
    const name = fc.oneof(fc.constantFrom('id', 'id_2', ''), fc.string({ unit: 'grapheme' }));
    return fc.array(fc.record({ name, cells: repeated }), { minLength: 1, maxLength: 5 });
  });
  fc.assert(
    fc.property(columns, (columns) => {
      const writer = new ChunkWriter(columns.map(({ name }) => ({ name, declared: 'null' })));
      for (const row of columns[0].cells.keys()) writer.append(columns.map(({ cells }) => cells[row]));
      const table = tableFromIPC(writer.take().bytes);
      const read = columnsOf(table).map((held, index) => ({
        name: table.schema.fields[index].metadata.get('kirari:name') ?? table.schema.fields[index].name,
        cells: held.map((value, row) => readBack(value, columns[index].cells[row])),
      }));
      expect(read).toEqual(columns);
    }),
    { ...seeded, numRuns: 60 },
  );
});

test.each([
  [[1n, 2n ** 31n - 1n], 'Int32', [1, 2 ** 31 - 1]],
  [[1n, 2n ** 31n], 'Int64', [1n, 2n ** 31n]],
  [[2n ** 40n, 0.5], 'Float64', [2 ** 40, 0.5]],
  [[2n ** 53n + 1n, 0.5], 'Utf8', ['9007199254740993', '0.5']],
  [[0.5, 2n ** 53n + 1n], 'Utf8', ['0.5', '9007199254740993']],
  [[Uint8Array.of(0, 255), 'word'], 'Utf8', ["x'00ff'", 'word']],
])('%s make a column of %s', async (cells, type, held) => {
  const table = await collect(cells.map((cell) => [cell]));
  expect([typesOf(table), columnsOf(table)]).toEqual([[type], [held]]);
});

function stoppedClock() {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
}

test('chunks start small and grow to a limit', () => {
  stoppedClock();
  const writer = new ChunkWriter([{ name: 'a', declared: 'text' }]);
  const chunks = [];
  for (let row = 0; row < 30_000; row++) if (writer.append(['x'.repeat(96)])) chunks.push(writer.take());
  expect(chunks.map(({ rows }) => rows)).toEqual([256, 1024, 4096, 5243, 5243, 5243, 5243]);
  expect(chunks.at(-1).bytes.length).toBeLessThan(MAX_CHUNK_BYTES + 1024);
});

test('rows that come slowly are not held back', () => {
  stoppedClock();
  const writer = new ChunkWriter([{ name: 'a', declared: 'int32' }]);
  expect(writer.append([1n])).toBe(false);
  vi.advanceTimersByTime(150);
  expect(writer.append([2n])).toBe(true);
});
