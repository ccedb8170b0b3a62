import { progressBar } from 'kirari/compute';
import { expect, test } from 'vitest';
import { openPool } from './test-support/open-pool.ts';

test('keeps order and keys, and reports progress', async () => {
  const pool = await openPool();
  const reports = [];
  expect(await pool.map('nap', [60, 1, 20], { onProgress: (report) => reports.push(report) })).toEqual([
    60, 1, 20,
  ]);
  expect(reports).toEqual([1, 2, 3].map((done) => ({ done, failed: 0, total: 3 })));
  expect(await pool.map('square', { b: 2, a: 3 })).toEqual({ b: 4, a: 9 });
  expect(await pool.map('square', new Map([[7, 2]]))).toEqual(new Map([[7, 4]]));
  expect(await pool.map('square', [])).toEqual([]);
  await expect(pool.map('square', new Set([1]))).rejects.toThrow('Spread anything else');
});

test('gives every result of many quick tasks', async () => {
  const items = Array.from({ length: 20_000 }, (_, index) => index);
  expect(await (await openPool()).map('square', items)).toEqual(items.map((n) => n * n));
});

test('stops at the first failure and aborts the rest', async () => {
  const pool = await openPool();
  await expect(pool.map('nap', [600_000, 'soon', 600_000, 600_000])).rejects.toThrow(
    'must be of type number',
  );
  expect(pool.status().queued).toBe(0);
  expect(await pool.everywhere('square', 2)).toEqual([4, 4]);
});

test('returns every outcome on request', async () => {
  const outcomes = await (await openPool()).map('failOnOdd', [1, 2, () => {}], { stopOnError: false });
  expect(outcomes).toMatchObject([
    { status: 'rejected', reason: { message: 'odd 1' } },
    { status: 'fulfilled', value: 2 },
    { status: 'rejected', reason: { code: 'unsendable' } },
  ]);
});

test('is cancelled by its signal', async () => {
  const pool = await openPool();
  const mapping = pool.map('nap', [1e6, 1e6, 1e6], { signal: AbortSignal.timeout(20) });
  await expect(mapping).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(await pool.run('square', 2)).toBe(4);
});

test('the progress bar redraws one line on a terminal, and writes few to a log', () => {
  const draw = (isTTY) => {
    const written = [];
    const report = progressBar({ isTTY, write: (text) => written.push(text) });
    for (let done = 1; done <= 100; done++) report({ done, failed: 2, total: 100 });
    return written;
  };
  expect(draw(true).at(-1)).toBe(`\r[${'#'.repeat(30)}] 100/100, 2 failed\x1b[K\n`);
  expect(draw(false)).toHaveLength(10);
});
