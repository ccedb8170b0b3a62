import { setTimeout as sleep } from 'node:timers/promises';
import { workersOf } from '../../e2e/support/processes.ts';
import { cpuMs } from './memory.ts';

/** Waits until a server's workers have used no CPU for a second, so that any summary begun is built. */
export async function workersQuiet(server: number): Promise<void> {
  const used = () => workersOf(server).reduce((sum, pid) => sum + cpuMs(pid), 0);
  for (let before = -1, now = used(); now !== before; [before, now] = [now, used()]) await sleep(1000);
}
