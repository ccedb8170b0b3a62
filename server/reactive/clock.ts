import { KirariError } from '../../protocol/errors.ts';

export interface Clock {
  now(): number;
  /** Returns a function that cancels the timer. */
  setTimeout(callback: () => void, ms: number): () => void;
}

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Its timers never keep the process alive. */
export const realClock: Clock = {
  now: () => Date.now(),
  setTimeout(callback, ms) {
    let timer: NodeJS.Timeout;
    const wait = (left: number) => {
      const next = left > LONGEST_TIMER_MS ? () => wait(left - LONGEST_TIMER_MS) : callback;
      timer = setTimeout(next, Math.min(left, LONGEST_TIMER_MS)).unref();
    };
    wait(ms);
    return () => clearTimeout(timer);
  },
};

export function checkDelay(ms: number, caller: string): number {
  if (Number.isFinite(ms) && ms >= 0) return ms;
  throw new KirariError('usage', `${caller} got ${String(ms)} as a time. Give milliseconds, 0 or more.`);
}
