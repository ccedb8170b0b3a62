import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { read } from '../test-support/files.ts';

const timestamp = (isAdjustedToUTC) => ({
  type: 'INT64',
  logical_type: { type: 'TIMESTAMP', unit: 'MICROS', isAdjustedToUTC },
});
const decimal = (type, precision, scale) => ({ type, converted_type: 'DECIMAL', precision, scale });

test.each([
  ['bigint', { type: 'INT64' }, 2n ** 63n - 1n, 2n ** 63n - 1n],
  ['decimal(18,4)', decimal('INT64', 18, 4), -5n, '-0.0005'],
  [
    'decimal(30,2)',
    { ...decimal('FIXED_LEN_BYTE_ARRAY', 30, 2), type_length: 13 },
    -(10n ** 25n) - 1n,
    '-100000000000000000000000.01',
  ],
  ['date', { type: 'INT32', converted_type: 'DATE' }, -1, '1969-12-31'],
  ['time', { type: 'INT64', converted_type: 'TIME_MICROS' }, 3_600_000_001n, '01:00:00.000001'],
  ['timestamp', timestamp(false), -1n, '1969-12-31T23:59:59.999999'],
  ['timestamptz', timestamp(true), 1_000_000_000_123_456n, '2001-09-09T01:46:40.123456Z'],
  ['text', { type: 'BYTE_ARRAY', converted_type: 'UTF8' }, '00601 é', '00601 é'],
  ['blob', { type: 'BYTE_ARRAY' }, Uint8Array.of(0, 255), Uint8Array.of(0, 255)],
])('keeps a %s exact', async (type, element, stored, value) => {
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'x', repetition_type: 'OPTIONAL', ...element },
  ];
  const bytes = parquetWriteBuffer({ schema, columnData: [{ name: 'x', data: [stored, null] }] });
  expect(await read('x.parquet', new Uint8Array(bytes))).toMatchObject({
    types: { x: type },
    rows: [[value], [null]],
  });
});

test('gives a list as JSON text, with the digits of its decimals', async () => {
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'x', repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', repetition_type: 'OPTIONAL', ...decimal('INT64', 18, 2) },
  ];
  const bytes = parquetWriteBuffer({
    schema,
    columnData: [{ name: 'x', data: [[999999999999999999n, null], []] }],
  });
  expect((await read('x.parquet', new Uint8Array(bytes))).rows).toEqual([
    ['[9999999999999999.99,null]'],
    ['[]'],
  ]);
});

test('reads every row group in order, and says where a file is broken', async () => {
  const data = Array.from({ length: 5000 }, (_, index) => index);
  const bytes = new Uint8Array(
    parquetWriteBuffer({ columnData: [{ name: 'n', data, type: 'INT32' }], rowGroupSize: 1500 }),
  );
  expect((await read('n.parquet', bytes)).rows.flat()).toEqual(data);
  await expect(read('n.parquet', bytes.subarray(0, 9000))).rejects.toThrow('the index at its end');
  await expect(read('n.parquet', bytes.fill(255, 4, 40))).rejects.toThrow('row group 1 (rows 1 to 1500)');
});
