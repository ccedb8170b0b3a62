import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { daemons, type Launcher, localLauncher } from 'kirari/compute';

type Tasks = { mark(context: unknown, argument: [string, number]): [n: number, pid: number, relay: number] };

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Runs tasks over wss:// on 20 workers that are launched at once and replaced every 100 tasks. */
export async function churn(count: number) {
  const directory = mkdtempSync(join(tmpdir(), 'kirari-churn-'));
  const file = join(directory, 'runs');
  let unstopped = 0;
  const launcher: Launcher = {
    async launch(request, signal) {
      const { ended, stop } = await localLauncher().launch(request, signal);
      unstopped++;
      return { ended, stop: () => stop().then(() => void unstopped--) };
    },
  };
  const module = 'server/compute/remote/test-support/churn-task.js';
  const start = performance.now();
  const pool = await daemons<Tasks>({ module, n: 20, maxTasks: 100, launcher, url: 'wss://127.0.0.1:0' });
  const jobs = Array.from({ length: count }, (_, n) => pool.run('mark', [file, n]));
  const results = await Promise.all(jobs).finally(pool.close);
  const seconds = (performance.now() - start) / 1000;

  const runs = new Array<number>(count).fill(0);
  for (const line of readFileSync(file, 'utf8').trim().split('\n')) runs[Number(line)]!++;
  rmSync(directory, { recursive: true });
  const pids = new Set(results.flatMap(([, pid, relay]) => [pid, relay]));
  return {
    seconds,
    workers: new Set(results.map(([, pid]) => pid)).size,
    exactlyOnce: results.filter(([n], index) => n === index && runs[index] === 1).length,
    processesLeft: unstopped + [...pids].filter(isAlive).length,
  };
}
