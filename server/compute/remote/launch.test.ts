import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { freshPath } from '../test-support/open-pool.ts';
import { churn } from './test-support/churn.ts';
import { block, openRemote } from './test-support/open-remote.ts';
import { isGone, lineTo, startRelay, watchedLauncher } from './test-support/relays.ts';

test('a launched worker runs tasks with its Node arguments, and sees no token', async () => {
  const pool = await openRemote({ nodeArguments: ['--no-deprecation'], database: 'sqlite::memory:' });
  expect(pool.url).toMatch(/^wss:\/\/127\.0\.0\.1:[1-9]\d*$/);
  const large = Buffer.alloc(5e6, 'abc');
  expect(large.equals(await pool.run('echo', large))).toBe(true);
  expect((await pool.run('rows', 'SELECT 1 AS n')).numRows).toBe(1);
  expect(await pool.run('nodeArguments')).toContain('--no-deprecation');
  expect(Object.keys(await pool.run('environment')).join()).not.toContain('KIRARI_WORKER');
  await expect(pool.run('failOnOdd', 1)).rejects.toMatchObject({
    name: 'PriceError',
    stack: expect.stringContaining('compute/test-support/tasks.ts:'),
  });
});

test('each launch has its own name and single-use token, and is stopped once before close() ends', async () => {
  const launcher = watchedLauncher();
  const pool = await openRemote({ launcher, url: undefined, maxTasks: 1 });
  const { url, env } = launcher.launches[0].request;
  const second = startRelay(url, env);
  expect(await second.code).toBe(1);
  expect(second.said).toContain("refused this worker's token");
  expect(second.said).not.toContain(env.KIRARI_WORKER_TOKEN);

  expect(new Set(await pool.map('pid', [0, 0, 0])).size).toBe(3);
  await pool.close();
  const { launches } = launcher;
  expect(new Set(launches.map(({ request }) => request.env.KIRARI_WORKER_TOKEN)).size).toBe(launches.length);
  expect(new Set(launches.map(({ request }) => request.name)).size).toBe(launches.length);
  expect(launches.map(({ stops, relay }) => [stops, readdirSync(relay.folder)])).toEqual(
    launches.map(() => [1, []]),
  );
});

test('a launch fails when it throws, ends early or never dials', async () => {
  let stops = 0;
  const stop = async () => void stops++;
  const opening = (launch, launchGraceMs = 60_000) => openRemote({ launcher: { launch }, launchGraceMs });
  await expect(opening(() => Promise.reject(new Error('no quota')))).rejects.toThrow('no quota');
  await expect(opening(async () => ({ stop, ended: Promise.resolve('node down') }))).rejects.toThrow(
    /ended before it dialled in: node down/,
  );
  await expect(opening(() => sleep(200, { stop }), 50)).rejects.toThrow('launch grace');
  expect(stops).toBe(2);
});

test('a cancel replaces a blocked process without another launch', async () => {
  const launcher = watchedLauncher();
  const pool = await openRemote({ launcher });
  const cancel = new AbortController();
  const { pid } = await block(pool, { signal: cancel.signal });
  cancel.abort();
  expect(await pool.run('pid')).not.toBe(pid);
  expect([isGone(pid), launcher.launches.length]).toEqual([true, 1]);
});

test('a blocked worker outlasts the heartbeat, reports its usage, and dies with its relay', async () => {
  const launcher = watchedLauncher();
  const logDirectory = freshPath();
  const pool = await openRemote({ launcher, heartbeatMs: 500, logDirectory, metricsIntervalMs: 100 });
  const { pid, outcome } = await block(pool);
  const log = () => readFileSync(join(logDirectory, readdirSync(logDirectory)[0]), 'utf8');
  await expect.poll(() => log().match(/"usage".*"recordAndSpin"/g)?.length ?? 0).toBeGreaterThan(26);
  expect(pool.status().workers[0].pid).toBe(pid);
  launcher.launches[0].relay.child.kill('SIGKILL');
  expect((await outcome).message).toContain('lost its connection');
  await expect.poll(() => isGone(pid)).toBe(true);
});

test.each([
  ['drop', 'lost its connection'],
  ['silence', 'went silent'],
])('a worker cut off in mid-task (%s) fails it, runs it once, and is killed', async (fault, message) => {
  let line;
  const launcher = watchedLauncher(async (request) => {
    line = await lineTo(request.url);
    return { ...request, url: line.url };
  });
  // With no help from the launcher, so that the relay must notice by itself.
  const launch = async (request) => ({ ...(await launcher.launch(request)), async stop() {} });
  const pool = await openRemote({ launcher: { launch }, heartbeatMs: 500, dispatcher: false });
  const { file, pid, outcome } = await block(pool);
  const behind = pool.run('square', 2).catch((error) => error.code);
  line[fault]();
  expect(await outcome).toMatchObject({ code: 'worker-died', message: expect.stringContaining(message) });
  expect(await behind).toBe('worker-died');
  expect(pool.status().workers[0]).toMatchObject({ online: false, crashes: 1 });
  expect(await launcher.launches[0].relay.code).toBe(1);
  expect(isGone(pid)).toBe(true);
  expect(await pool.run('square', 3)).toBe(9);
  expect(readFileSync(file, 'utf8')).toBe('ran\n');
});

test('a worker that writes faster than its line carries is held up', async () => {
  const pool = await openRemote({ n: 0, logDirectory: freshPath() });
  const line = await lineTo(pool.url);
  startRelay(line.url, pool.workerEnv());
  const [go, tally] = [freshPath(), freshPath()];
  await pool.run('pid');
  let started = false;
  const job = pool.run('shout', { go, tally, megabytes: 60 }, { onProgress: () => (started = true) });
  await expect.poll(() => started).toBe(true);
  line.silence();
  writeFileSync(go, '');
  await sleep(1500);
  expect(readFileSync(tally).length).toBeLessThan(40);
  line.restore();
  expect(await job).toBe('done');
});

function project(files) {
  const folder = freshPath();
  mkdirSync(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

test('the module travels with its imports, and needs no file of the pool', async () => {
  const folder = project({
    'tasks.mjs': `import { stringify } from 'devalue'; import { sql } from 'kirari'; import base from './base.cjs';
      export const all = () => [base('a/b'), stringify(1), typeof sql];`,
    'base.cjs': `module.exports = require('node:path').basename;`,
  });
  const pool = await openRemote({ n: 0, module: join(folder, 'tasks.mjs') });
  rmSync(folder, { recursive: true });
  startRelay(pool.url, pool.workerEnv());
  expect(await pool.run('all')).toEqual(['b', '[1]', 'function']);
});

test('a package that the host lacks is named', async () => {
  const module = join(project({ 'tasks.mjs': `import '@kirari-test/absent/part';` }), 'tasks.mjs');
  await expect(openRemote({ module, launcher: watchedLauncher() })).rejects.toThrow('"@kirari-test/absent"');
});

test('6,000 tasks on 20 workers replaced every 100 arrive exactly once', { timeout: 180_000 }, async () => {
  const outcome = await churn(6000);
  expect(outcome).toMatchObject({ exactlyOnce: 6000, processesLeft: 0 });
  expect(outcome.workers).toBeGreaterThanOrEqual(60);
});
