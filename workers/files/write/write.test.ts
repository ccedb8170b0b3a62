import { RecordBatchReader, tableFromArrays, tableFromIPC } from 'apache-arrow';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { asIpcSource } from '../../arrow/ipc-source.ts';
import { connect } from '../../db/connect.ts';
import { csvLines } from './csv-text.ts';
import { writeArrow } from './write-arrow.ts';
import { writeCsv } from './write-csv.ts';

const db = await connect('sqlite::memory:');
afterAll(() => db.close());

async function written(writer, source) {
  const pieces = [];
  await writer(source, (bytes) => pieces.push(bytes));
  return Buffer.concat(pieces);
}

const widening = `WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3000)
  SELECT iif(n < 3000, n, 'last') AS a, iif(n < 3000, NULL, 9007199254740993) AS b FROM c`;

test('any text reads back from CSV, at most with an apostrophe, and no cell is a formula', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@\t\r\n ,;"\'1.eé＝') });
  const cell = fc.oneof(text, fc.constant(null), fc.bigInt(), fc.double({ noDefaultInfinity: true }));
  fc.assert(
    fc.property(fc.array(fc.tuple(cell, cell)), (rows) => {
      const cast = (value, { quoting }) => (value === '' && !quoting ? null : value);
      const found = parse(csvLines(rows), { cast, record_delimiter: '\n' }).flat();
      expect(found.length).toBe(rows.length * 2);
      for (const [index, value] of rows.flat().entries()) {
        if (typeof value !== 'string') expect(found[index]).toBe(value === null ? null : String(value));
        else expect([value, `'${value}`]).toContain(found[index]);
        if (/^\s*[=+\-@＝]/.test(found[index])) expect(Number(found[index])).toBeLessThanOrEqual(0);
      }
    }),
    { seed: 5, numRuns: 300 },
  );
});

test('CSV has one guarded header, exact digits, and NULL apart from empty text', async () => {
  const query = `SELECT -9007199254740993 AS "=a", NULL AS b, '' AS c, '-1+2' AS d, -0.5 AS e`;
  expect(String(await written(writeCsv, db.streamArrow(query)))).toBe(
    `'=a,b,c,d,e\n-9007199254740993,,"",'-1+2,-0.5\n`,
  );
  expect(String(await written(writeCsv, db.streamArrow('SELECT 1 AS a, 2 AS a WHERE 0')))).toBe('a,a\n');
  const lines = String(await written(writeCsv, db.streamArrow(widening))).split('\n');
  expect([lines.length, lines[1], lines[3000]]).toEqual([3002, '1,', 'last,9007199254740993']);
});

test('Arrow has one schema although columns widen in the last row', async () => {
  const bytes = await written(writeArrow, db.streamArrow(widening));
  const counts = [];
  for (const reader of RecordBatchReader.readAll(bytes)) counts.push([...reader].length);
  expect(counts).toHaveLength(1);
  const table = tableFromIPC(bytes);
  expect(table.schema.fields.map(String)).toEqual(['a: Utf8', 'b: Int64']);
  expect([table.get(0).toJSON(), table.get(2999).toJSON()]).toEqual([
    { a: '1', b: null },
    { a: 'last', b: 9007199254740993n },
  ]);
});

test('Arrow keeps dictionaries, and the columns of an empty result', async () => {
  const names = Array.from({ length: 2000 }, (_, index) => `n${index % 7}`);
  const table = tableFromIPC(await written(writeArrow, asIpcSource(tableFromArrays({ names }))));
  expect([...table.getChild('names')]).toEqual(names);
  expect(
    tableFromIPC(await written(writeArrow, db.streamArrow('SELECT 1 AS a WHERE 0'))).schema.names,
  ).toEqual(['a']);
});
