import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { isAlive } from '../../e2e/support/processes.ts';
import { freshPath, held, module, onlinePids, openPool } from './test-support/open-pool.ts';

const launches = (pool) => pool.status().workers.reduce((sum, worker) => sum + worker.launches, 0);

function moduleOf(source) {
  const file = `${freshPath()}.mjs`;
  writeFileSync(file, source);
  return file;
}

test('scales up to the demand and back down to the minimum', async () => {
  const pool = await openPool({ min: 1, n: 3, idleMs: 50 });
  expect(launches(pool)).toBe(1);
  const jobs = [held(pool), held(pool), held(pool), held(pool)];
  await expect.poll(() => onlinePids(pool)).toHaveLength(3);
  for (const { release } of jobs) release();
  await Promise.all(jobs.map(({ job }) => job));
  await expect.poll(() => onlinePids(pool)).toHaveLength(1);
  expect(launches(pool)).toBe(3);
});

test('launching on demand is throttled, and starts from no workers', async () => {
  const pool = await openPool({ min: 0, n: 4, scaleIntervalMs: 600_000 });
  expect(launches(pool)).toBe(0);
  expect(await pool.map('square', [1, 2, 3, 4])).toEqual([1, 4, 9, 16]);
  expect(launches(pool)).toBe(1);
});

test('a worker is replaced after its most tasks, and status counts them', async () => {
  const pool = await openPool({ n: 1, maxTasks: 2 });
  const pids = await pool.map('pid', Array(5).fill());
  expect(new Set(pids).size).toBe(3);
  expect(pool.status().workers).toEqual([
    { online: true, launches: 3, assigned: 5, complete: 5, crashes: 0, pid: pids[4] },
  ]);
});

test('a worker past its wall time finishes its task first', async () => {
  const pool = await openPool({ n: 1, wallMs: 100 });
  const [pid] = onlinePids(pool);
  expect(await pool.run('nap', 300)).toBe(300);
  expect(await pool.run('pid')).not.toBe(pid);
});

test('state and globals are reset to what everywhere left, only on request', async () => {
  const recallAfterUse = async (options) => {
    const pool = await openPool({ n: 1, ...options });
    await pool.everywhere('remember', ['kept', 1]);
    await Promise.all([pool.run('remember', ['left', 2]), pool.run('leak')]);
    return pool.run('recall');
  };
  expect(await recallAfterUse({ resetState: true })).toEqual({ kept: 1 });
  expect(await recallAfterUse({})).toEqual({ kept: 1, left: 2, leak: true });
});

test('garbage is collected between tasks, and Node arguments are passed', async () => {
  const pool = await openPool({ n: 1, collectGarbage: true, nodeArguments: ['--stack-size=900'] });
  await pool.run('dropGarbage');
  expect(await pool.run('garbageIsGone')).toBe(true);
  expect(await pool.run('nodeArguments')).toContain('--stack-size=900');
});

test('crashes in a row past the limit are an error, not a loop', async () => {
  const pool = await openPool({ n: 1, maxCrashes: 2 });
  const outcomes = await pool.map('exit', Array(6).fill(), { stopOnError: false });
  expect(
    outcomes.map(({ reason }) => /exited with code 7|crashed 3 times in a row/.exec(reason.message)[0]),
  ).toEqual([...Array(3).fill('exited with code 7'), ...Array(3).fill('crashed 3 times in a row')]);
  await expect(pool.run('pid')).rejects.toThrow('raise `maxCrashes`');
  expect(pool.status().workers).toMatchObject([{ online: false, launches: 3, crashes: 3 }]);
});

test('workers that crash by themselves reach the limit too', async () => {
  const pool = await openPool({ n: 1, maxCrashes: 1 });
  await pool.everywhere('crashSoon');
  await expect.poll(() => pool.status().workers[0].crashes).toBe(2);
  await expect(pool.run('pid')).rejects.toThrow('crashed 2 times in a row');
});

test('a pool that cannot start says why', async () => {
  const broken = await openPool({ module: moduleOf('throw new Error("no key")') }).catch((error) => error);
  expect([broken.code, broken.cause.message]).toEqual(['worker-start', 'no key']);
  const hanging = moduleOf('await new Promise(() => {})');
  await expect(openPool({ module: hanging, launchGraceMs: 300 })).rejects.toThrow('launch grace of 0.3 s');
  await expect(openPool({ module: 'nowhere.js' })).rejects.toThrow('nowhere.js does not exist');
  await expect(openPool({ maxTasks: 0 })).rejects.toThrow('`maxTasks` is 0');
});

test('a script that closes its pool exits by itself, and leaves no worker', async () => {
  const script = moduleOf(`
    import { daemons } from 'kirari/compute';
    const pool = await daemons({ n: 2, module: ${JSON.stringify(module)}, idleMs: 1e6, wallMs: 1e6 });
    pool.run('spin', undefined, { timeoutMs: 1e6 }).catch(() => {});
    await pool.run('square', 2);
    console.log(JSON.stringify(pool.status().workers.map(({ pid }) => pid)));
    await pool.close();`);
  const pids = JSON.parse((await promisify(execFile)(process.execPath, [script])).stdout);
  expect(pids.map(isAlive)).toEqual([false, false]);
});
