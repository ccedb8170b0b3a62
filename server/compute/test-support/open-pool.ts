import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { daemons } from 'kirari/compute';
import { onTestFinished } from 'vitest';
import { compiled, testDirectory } from './compiled.ts';

export const module = await compiled(new URL('./tasks.ts', import.meta.url));
const directory = testDirectory();

export async function openPool(options = {}) {
  const pool = await daemons({ n: 2, module, ...options });
  onTestFinished(pool.close);
  return pool;
}

export const freshPath = () => join(directory, randomUUID());
export const onlinePids = (pool) => pool.status().workers.flatMap(({ pid }) => pid ?? []);

/** A job that runs until it is released. */
export function held(pool) {
  const file = freshPath();
  return { job: pool.run('waitForFile', file), release: () => writeFileSync(file, '') };
}
