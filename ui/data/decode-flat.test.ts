import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeFlat } from './decode-flat.ts';
import { decodeWithArrow } from './decode-with-arrow.ts';
import { dataOf, ipcOf } from './test-support/tables.ts';

const ROWS = 19;
const cells = (cell) => fc.array(fc.option(cell), { minLength: ROWS, maxLength: ROWS });
const built = (type, cell) => cells(cell).map((values) => dataOf(values, type));
const int64 = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);

/** The buffers of a column of one type, given to another of the same width. */
const retyped = (column, type) =>
  column.map(({ values, nullBitmap }) => arrow.makeData({ type, data: values, nullBitmap, length: ROWS }));

const column = fc.oneof(
  built(new arrow.Null(), fc.constant(null)),
  built(new arrow.Bool(), fc.boolean()),
  built(new arrow.Int32(), fc.integer()),
  built(new arrow.Int64(), int64),
  built(new arrow.Float64(), fc.double()),
  built(new arrow.Utf8(), fc.string({ unit: 'grapheme' })),
  built(new arrow.Binary(), fc.uint8Array()),
  built(new arrow.Decimal(3, 38), fc.uint32Array({ minLength: 4, maxLength: 4 })),
  retyped(built(new arrow.Int32(), fc.integer({ min: -1e6, max: 1e6 })), new arrow.DateDay()),
  retyped(built(new arrow.Int64(), fc.bigInt(0n, 86_399_999_999n)), new arrow.TimeMicrosecond()),
  retyped(built(new arrow.Int64(), int64), new arrow.TimestampMicrosecond()),
  retyped(built(new arrow.Int64(), int64), new arrow.TimestampNanosecond('UTC')),
);

const contents = ({ columns, batches }) => ({
  columns,
  cells: batches.map(({ rowCount, readers }) =>
    readers.map((read) => Array.from({ length: rowCount }, (_, row) => read(row))),
  ),
});

test('reads what apache-arrow reads', () => {
  fc.assert(
    fc.property(fc.array(column, { minLength: 1, maxLength: 6 }), (columns) => {
      const bytes = ipcOf(...columns.map((data, at) => [`é${at}`, data]));
      expect(contents(decodeFlat(bytes))).toEqual(contents(decodeWithArrow(bytes)));
    }),
    { seed: 1, numRuns: 100 },
  );
});

test.each([new arrow.Uint32(), new arrow.Int16(), new arrow.Float32(), new arrow.DateMillisecond()])(
  'leaves %s to apache-arrow',
  (type) => expect(decodeFlat(ipcOf(['v', dataOf([1], type)]))).toBeUndefined(),
);

test('refuses a batch whose values are cut off', () => {
  const bytes = ipcOf(['v', dataOf([1, 2, 3], new arrow.Float64())]);
  expect(() => decodeFlat(bytes.subarray(0, -16))).toThrow('cut off');
});
