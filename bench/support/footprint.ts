import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { childrenOf } from '../../e2e/support/processes.ts';
import type { ServerProcess } from '../../e2e/support/server-process.ts';

/** The environment that a server needs for `footprintOf`. */
export const PROBED = { NODE_OPTIONS: `--import ${pathToFileURL(resolve('bench/support/memory-probe.js'))}` };

/** Memory is in MB, after a garbage collection. Linux only. */
export async function footprintOf(server: ServerProcess) {
  const from = server.output().length;
  process.kill(server.pid, 'SIGUSR2');
  let printed: string | undefined;
  for (let tries = 0; !printed && tries < 200; tries++) {
    await sleep(50);
    printed = /^memory (.*)\n/m.exec(server.output().slice(from))?.[1];
  }
  if (!printed) throw new Error('The server did not report its memory.');
  const { heapUsed, rss } = JSON.parse(printed) as NodeJS.MemoryUsage;
  return {
    heap: heapUsed / 1024 ** 2,
    rss: rss / 1024 ** 2,
    descriptors: readdirSync(`/proc/${server.pid}/fd`).length,
    processes: childrenOf(server.pid).length,
  };
}
