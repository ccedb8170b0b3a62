import { existsSync, readFileSync } from 'node:fs';

const SCHEDULER_STATS = '/proc/thread-self/schedstat';
const hasStats = existsSync(SCHEDULER_STATS);

/**
 * A clock, in milliseconds, that stands still while this thread waits for a free core, where the system tells that.
 * On a busy machine quick code would otherwise look slow. CPU time would not do: it misses blocking calls.
 */
export function ownTime(): number {
  const queuedNs = hasStats ? Number(readFileSync(SCHEDULER_STATS, 'utf8').split(' ')[1]) : 0;
  return performance.now() - queuedNs / 1e6;
}
