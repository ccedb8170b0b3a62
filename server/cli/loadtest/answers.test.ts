import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { expect, test } from 'vitest';
import { rowsAnswer, rowsOf } from './answers.ts';

const digest = (...batches) =>
  rowsAnswer(rowsOf(batches.map((n) => tableToIPC(tableFromArrays({ n }))))).digest;

test('batch boundaries and number types do not change an answer', () => {
  expect(digest(Int32Array.of(1), BigInt64Array.of(2n, 3n))).toBe(digest(Float64Array.of(1, 2, 3)));
});

test('a missing, repeated, moved or altered row does', () => {
  const tables = [[1, 2], [1], [1, 2, 2], [2, 1], ['1', '2'], [1, null], [1, NaN]];
  expect(new Set(tables.map((values) => digest(values))).size).toBe(tables.length);
});
