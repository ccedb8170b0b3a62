import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { isAlive } from '../../../../e2e/support/processes.ts';
import { openPool } from '../../test-support/open-pool.ts';

export const KIRARI = [process.execPath, resolve('dist/cli.js')];
export const AWKWARD = `it's "$HOME" \`id\` %j; *`;

const commandLines = () => execFileSync('ps', ['-A', '-ww', '-o', 'args='], { encoding: 'utf8' });

/** A request for a launcher alone, whose command is a stand-in that dials nobody. */
export const request = (env = {}) => ({
  pool: 'test',
  poolId: randomUUID(),
  name: randomUUID(),
  url: 'ws://127.0.0.1:1/',
  env,
});
export const never = new AbortController().signal;

/** What a pool must do on any launcher. `checkPlace(pid)` asserts that a worker runs where it should. */
export function poolContract(makeLauncher, { checkPlace, checkNothingLeft }) {
  const open = (options) => openPool({ launcher: makeLauncher(), ...options });
  const expectGone = (pids) => expect.poll(() => pids.filter(isAlive)).toEqual([]);

  test('tasks run, workers are replaced after maxTasks, and closing leaves nothing', async () => {
    const pool = await open({ n: 2, maxTasks: 2 });
    expect(await pool.map('square', [1, 2, 3])).toEqual([1, 4, 9]);
    const pids = [];
    for (let task = 0; task < 5; task++) pids.push(await pool.run('pid'));
    expect(new Set(pids).size).toBeGreaterThanOrEqual(3);
    await pool.close();
    await expectGone(pids);
    await checkNothingLeft();
  });

  test('a blocked task is cancelled, and the next runs on a new worker', async () => {
    const pool = await open({ n: 1 });
    const pid = await pool.run('pid');
    checkPlace(pid);
    const cancel = new AbortController();
    const job = pool.run('spin', undefined, { signal: cancel.signal, onProgress: () => cancel.abort() });
    await expect(job).rejects.toMatchObject({ name: 'AbortError' });
    const next = await pool.run('pid');
    expect(next).not.toBe(pid);
    await expectGone([pid]);

    await new Promise((onProgress) => pool.run('spin', undefined, { onProgress }).catch(() => {}));
    await pool.close();
    await expectGone([next]);
    await checkNothingLeft();
  });

  test('the token is on no command line, during the launch or after', async () => {
    const launcher = makeLauncher();
    const seen = new Set();
    const look = () => seen.add(commandLines());
    let launched;
    const launch = (request, signal) => {
      const result = launcher.launch((launched = request), signal);
      look();
      return result;
    };
    const timer = setInterval(look, 100);
    const pool = await openPool({ n: 1, launcher: { launch } }).finally(() => clearInterval(timer));
    await pool.run('pid');
    look();
    const table = [...seen].join('\n');
    expect(table).toContain(`${KIRARI[1]} worker ws`);
    expect(table.includes(launched.env.KIRARI_WORKER_TOKEN)).toBe(false);
    expect(launched.env.KIRARI_WORKER_TOKEN.length).toBeGreaterThan(15);
  });
}
