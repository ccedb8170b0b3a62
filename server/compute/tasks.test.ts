import { DateDay, Int64, Table, vectorFromArray } from 'apache-arrow';
import { asCompleted, daemons, race } from 'kirari/compute';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { freshPath, held, onlinePids, openPool } from './test-support/open-pool.ts';
import { Point } from './test-support/point.ts';

const lines = (file) => readFileSync(file, 'utf8').trim().split('\n').map(Number);
const range = (length) => Array.from({ length }, (_, index) => index);

describe.each([true, false])('with dispatcher: %s', (dispatcher) => {
  test('tasks run in the order given', async () => {
    const pool = await openPool({ n: 1, dispatcher });
    const file = freshPath();
    await Promise.all(range(600).map((n) => pool.run('record', { file, n })));
    expect(lines(file)).toEqual(range(600));
  });

  test('a task that exits its process in a pool of four fails alone, and none runs twice', async () => {
    const pool = await openPool({ n: 4, dispatcher });
    const file = freshPath();
    const outcomes = await Promise.allSettled(
      range(200).map((n) => pool.run('record', { file, n, exit: n === 50 })),
    );
    expect(outcomes.flatMap(({ status }, n) => (status === 'rejected' ? n : []))).toEqual([50]);
    expect(outcomes[50].reason).toMatchObject({ code: 'worker-died' });
    expect(lines(file).sort((a, b) => a - b)).toEqual(range(200));
    await expect.poll(() => onlinePids(pool)).toHaveLength(4);
  });

  test('cancelling a blocked task spares the one behind it', async () => {
    const pool = await openPool({ n: 1, dispatcher });
    const stuck = pool.run('spin', undefined, { onProgress: () => stuck.cancel() });
    const behind = pool.run('square', 3);
    await expect(stuck).rejects.toMatchObject({ code: 'cancelled' });
    expect([await behind, stuck.state]).toEqual([9, 'cancelled']);
    expect(pool.status().workers[0]).toMatchObject({ launches: 2, crashes: 0 });
  });
});

test('the dispatcher keeps tasks from waiting behind a slow one; without it they are sent on at once', async () => {
  const pool = await openPool();
  const slow = held(pool);
  expect(await Promise.all([1, 2, 3].map((n) => pool.run('square', n)))).toEqual([1, 4, 9]);
  slow.release();
  await slow.job;

  const direct = await openPool({ dispatcher: false });
  const jobs = range(10).map((n) => direct.run('square', n));
  expect(direct.status()).toMatchObject({ queued: 0, workers: [{ assigned: 5 }, { assigned: 5 }] });
  await Promise.all(jobs);
});

test('pools are independent', async () => {
  const [one, two] = [await openPool({ n: 1, name: 'one' }), await openPool({ n: 1, name: 'two' })];
  const { job } = held(one);
  await Promise.all([expect(job).rejects.toMatchObject({ code: 'closed' }), one.close()]);
  await expect(one.run('pid')).rejects.toMatchObject({ code: 'closed' });
  expect([two.status().name, await two.run('square', 2)]).toEqual(['two', 4]);
});

test("a job's state can be read, and the queue is bounded", async () => {
  const pool = await openPool({ n: 1, maxQueued: 1 });
  const { job, release } = held(pool);
  const [queued, refused] = [pool.run('square', 2), pool.run('square', 3)];
  expect([job.state, queued.state, refused.state]).toEqual(['running', 'queued', 'failed']);
  await expect(refused).rejects.toThrow('is full, at 1 tasks');
  release();
  await queued;
  expect([job.state, queued.state]).toEqual(['done', 'done']);
  expect(await pool.map('square', range(20))).toHaveLength(20);
});

test('a signal cancels a running, a queued or an unstarted job, and a timeout a blocked one', async () => {
  const pool = await openPool({ n: 1 });
  const [pid] = onlinePids(pool);
  const controller = new AbortController();
  const start = () => pool.run('nap', 600_000, { signal: controller.signal });
  const jobs = [start(), start()];
  controller.abort(new Error('enough'));
  for (const job of [...jobs, start()]) await expect(job).rejects.toThrow('enough');
  expect(await pool.run('pid')).toBe(pid);
  await expect(pool.run('spin', undefined, { timeoutMs: 50 })).rejects.toMatchObject({ code: 'timeout' });
  expect(await pool.run('pid')).not.toBe(pid);
});

test('everywhere runs on every worker, is replayed in order on later ones, and is dropped if it fails', async () => {
  const pool = await openPool({ maxTasks: 1 });
  expect(await pool.everywhere('remember', ['key', 1])).toEqual([1, 1]);
  await pool.everywhere('remember', ['key', 2]);
  await expect(pool.everywhere('failOnOdd', 1)).rejects.toThrow('odd 1');
  expect(await pool.map('recall', range(5))).toEqual(range(5).map(() => ({ key: 2 })));
});

test('everywhere survives the loss of a worker that had not reached it', async () => {
  const pool = await openPool({ n: 1 });
  const stuck = pool.run('spin', undefined, { onProgress: () => stuck.cancel() });
  await pool.everywhere('remember', ['key', 1]);
  expect(await pool.run('recall')).toEqual({ key: 1 });
});

test("an error keeps its class name, message, cause and the line of the author's TypeScript", async () => {
  await using pool = await daemons({ n: 1, module: new URL('./test-support/tasks.js', import.meta.url) });
  const error = await pool.run('failOnOdd', 3).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'PriceError', message: 'odd 3' });
  expect(error.cause).toBeInstanceOf(RangeError);
  expect(error.stack).toMatch(/failOnOdd .*tasks\.ts:\d+/);
  await expect(pool.run('sqaure', 1)).rejects.toThrow(/no task named "sqaure".*square/);
});

test('Arrow tables keep their types at any depth, and a stream comes back as a table', async () => {
  const pool = await openPool({ n: 1, database: 'sqlite::memory:' });
  const table = new Table({
    id: vectorFromArray([2n ** 60n, null], new Int64()),
    day: vectorFromArray([new Date(0), null], new DateDay()),
  });
  const copy = (await pool.run('echo', { deep: [new Map([['t', table]])] })).deep[0].get('t');
  expect(copy).toBeInstanceOf(Table);
  expect([String(copy.schema), String(copy)]).toEqual([String(table.schema), String(table)]);
  expect((await pool.run('rows', 'SELECT 5 AS n')).getChild('n').get(0)).toBe(5);
});

test('a registered class crosses both ways, and anything else is a clear error', async () => {
  const pool = await openPool({ n: 1 });
  expect(await pool.run('swap', { point: new Point(1, 2) })).toStrictEqual([new Point(2, 1)]);
  await expect(pool.run('echo', [new (class Shape {})()])).rejects.toThrow(
    /Shape \(at \[0\]\).*registerSerializer/,
  );
  await expect(pool.run('makeFunction')).rejects.toThrow('a function (at .callback)');
});

test('race gives the first to settle, the lowest of several, and asCompleted yields in order', async () => {
  const pool = await openPool({ n: 3 });
  const [first, second] = [held(pool), held(pool)];
  const jobs = [first.job, second.job, pool.run('failOnOdd', 1)];
  const completed = asCompleted(jobs);
  expect(await race(jobs)).toBe(2);
  second.release();
  await second.job;
  expect(await race(jobs)).toBe(1);
  first.release();
  const order = [];
  for await (const job of completed) order.push(jobs.indexOf(job));
  expect(order).toEqual([2, 1, 0]);
});
