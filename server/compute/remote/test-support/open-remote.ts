import { expect } from 'vitest';
import { freshPath, onlinePids, openPool } from '../../test-support/open-pool.ts';

export const openRemote = (options = {}) =>
  openPool({ n: 1, url: 'wss://127.0.0.1:0', module: new URL('./tasks.ts', import.meta.url), ...options });

/** Resolves once a task blocks the pool's only worker. */
export async function block(pool, options = {}) {
  const file = freshPath();
  let started = false;
  const outcome = pool
    .run('recordAndSpin', file, { ...options, onProgress: () => (started = true) })
    .catch((error) => error);
  await expect.poll(() => started).toBe(true);
  return { file, outcome, pid: onlinePids(pool)[0] };
}
