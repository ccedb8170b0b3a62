import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { slurmLauncher } from 'kirari/compute';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { jobOf, queuedJobs, slurm } from '../../../e2e/support/slurm.ts';
import { serviceVariable } from '../../../scripts/services/for-tests.js';
import { freshPath, openPool } from '../test-support/open-pool.ts';
import { AWKWARD, KIRARI, never, poolContract, request } from './test-support/pool-contract.ts';

const partition = serviceVariable('slurm', 'KIRARI_TEST_SLURM_PARTITION');
const jobName = `test${process.pid}`;
const directory = freshPath();
mkdirSync(directory);

const launcher = (options = {}) =>
  slurmLauncher({ partition, jobName, directory, command: KIRARI, pollMs: 200, ...options });
const jobs = () => queuedJobs(jobName);
const expectNoJobs = () => expect.poll(jobs, { interval: 200 }).toEqual([]);

// A cancelled job stays in the queue while Slurm completes it, where the next test would take it for its own.
beforeEach(async () => {
  await vi.waitUntil(() => jobs().length === 0, { timeout: 30_000, interval: 200 });
});

async function launch(using, env = {}) {
  const worker = await using.launch(request(env), never);
  onTestFinished(() => worker.stop().then(expectNoJobs));
  return worker;
}

/** Puts a shell script in front of one of Slurm's commands. */
function intercept(command, script) {
  const folder = freshPath();
  mkdirSync(folder);
  const real = execFileSync('sh', ['-c', `command -v ${command}`], { encoding: 'utf8' }).trim();
  writeFileSync(join(folder, command), `#!/bin/sh\n${script(real)}\n`, { mode: 0o755 });
  vi.stubEnv('PATH', `${folder}:${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());
}

poolContract(launcher, {
  checkPlace: (pid) => expect(jobs()).toContain(jobOf(pid)),
  async checkNothingLeft() {
    await expectNoJobs();
    expect(readdirSync(directory)).toEqual([]);
  },
});

test('the job has the resources asked for, and its script has no token', async () => {
  const options = {
    partition: 'stalled',
    time: '1:30:00',
    memory: '300M',
    cpus: 2,
    options: [`--comment=${AWKWARD}`],
  };
  await launch(launcher(options), { KIRARI_WORKER_TOKEN: 'a-secret' });
  const [id] = jobs();
  const shown = slurm('scontrol', 'show', 'job', id);
  for (const part of [
    'Partition=stalled',
    'TimeLimit=01:30:00',
    'MinMemoryNode=300M',
    'CPUs/Task=2',
    'Requeue=0',
    AWKWARD,
  ]) {
    expect(shown).toContain(part);
  }
  const script = slurm('scontrol', 'write', 'batch_script', id, '-');
  expect(script).toContain("'worker'");
  expect(script + shown).not.toContain('a-secret');
});

test.each([AWKWARD, 'back\\slash%j'])(
  'a failed job is reported with its output, which is kept in %s',
  async (name) => {
    const logDirectory = join(freshPath(), name);
    const command = ['sh', '-c', 'printf "%s|" "$0" "$TEXT" "$SET_UP"; exit 3', AWKWARD];
    const worker = await launch(launcher({ command, logDirectory, setup: ['export SET_UP=yes'] }), {
      TEXT: 'a,b\nc',
    });
    expect(await worker.ended).toMatch(/^Slurm job \d+ ended as FAILED/);
    expect(await worker.ended).toContain(`${AWKWARD}|a,b\nc|yes|`);
    await worker.stop();
    expect(readdirSync(logDirectory)).toEqual([expect.stringMatching(`^${jobName}-.*\\.log$`)]);
  },
);

test.each([
  ['a rejected submission', { partition: 'nowhere' }, /invalid partition specified: nowhere/],
  [
    'a failed set-up line',
    { setup: ['no-such-module load node'] },
    /FAILED.*no-such-module: command not found/s,
  ],
])("%s fails the pool in Slurm's words", async (_name, options, message) => {
  const run = async () => (await openPool({ n: 1, maxCrashes: 0, launcher: launcher(options) })).run('pid');
  await expect(run()).rejects.toThrow(message);
  await expectNoJobs();
});

test('a waiting job that somebody cancels is noticed, by one poll for all jobs', async () => {
  const calls = freshPath();
  const stalled = launcher({ partition: 'stalled', pollMs: 1000 });
  const workers = await Promise.all([1, 2, 3].map(() => launch(stalled)));
  const ids = jobs();
  intercept('squeue', (real) => `${real} "$@" | tee -a ${calls}`);
  slurm('scancel', ...ids);
  for (const { ended } of workers) expect(await ended).toMatch(/ended as CANCELLED/);
  expect(readFileSync(calls, 'utf8').match(new RegExp(`^${ids[0]}\\|CANCELLED`, 'gm'))).toHaveLength(1);
});

test('a failing squeue ends no job, and one that has forgotten the job does', async () => {
  const calls = freshPath();
  const worker = await launch(launcher({ partition: 'stalled' }));
  intercept(
    'squeue',
    () => `test -e ${calls} && test $(wc -l < ${calls}) = 2 && exit 0; echo >> ${calls}; exit 1`,
  );
  expect(await worker.ended).toMatch(/is no longer in the queue/);
  expect(readFileSync(calls, 'utf8')).toBe('\n\n');
});

test('a launch aborted while sbatch runs cancels its job', async () => {
  const submitted = freshPath();
  intercept('sbatch', (real) => `${real} "$@" && touch ${submitted}; sleep 0.5`);
  const abort = new AbortController();
  const launching = launcher({ partition: 'stalled' }).launch(request(), abort.signal);
  while (!existsSync(submitted)) await sleep(5);
  abort.abort(new Error('enough'));
  await expect(launching).rejects.toThrow('enough');
  expect(jobs()).toEqual([]);
});

test('a job that was accepted although sbatch failed is cancelled', async () => {
  intercept('sbatch', (real) => `${real} "$@"; echo Socket timed out >&2; exit 1`);
  await expect(launcher({ partition: 'stalled' }).launch(request(), never)).rejects.toThrow(
    'Socket timed out',
  );
  expect(jobs()).toEqual([]);
});

test('a job that waits past the launch grace is cancelled', async () => {
  const options = { n: 1, maxCrashes: 0, launchGraceMs: 1000, launcher: launcher({ partition: 'stalled' }) };
  await expect(async () => (await openPool(options)).run('pid')).rejects.toThrow('launch grace of 1 s');
  await expectNoJobs();
});
