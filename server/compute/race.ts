import { KirariError } from '../../protocol/errors.ts';
import type { Job } from './job.ts';

/** The index of the first job to settle, either way; the lowest if several have. The others go on. */
export async function race(jobs: readonly Job[]): Promise<number> {
  if (jobs.length === 0) throw new KirariError('usage', 'race() needs at least one job.');
  await Promise.race(jobs).catch(() => {});
  return jobs.findIndex(({ state }) => state !== 'queued' && state !== 'running');
}

/** Yields each job once it has settled, in that order. Await it for its result or its error. */
export function asCompleted<Each extends Job>(jobs: Iterable<Each>): AsyncIterableIterator<Each> {
  const announcers: ((result: IteratorResult<Each>) => void)[] = [];
  const turns: Promise<IteratorResult<Each>>[] = [];
  let [announced, taken] = [0, 0];
  for (const job of jobs) {
    turns.push(new Promise((resolve) => announcers.push(resolve)));
    const announce = () => announcers[announced++]!({ done: false, value: job });
    job.then(announce, announce);
  }
  // Not a generator, which would await each job and yield its result in its place.
  return {
    next: async () => turns[taken++] ?? { done: true, value: undefined },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
