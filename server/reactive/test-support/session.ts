import { onTestFinished } from 'vitest';
import { Domain, Invalid, isolate, observe, Stop, VirtualClock } from '../index.ts';

/** A domain on a virtual clock that records errors and flushes, and ends with the test. */
export function testSession(clock = new VirtualClock()) {
  const errors = [];
  const counts = { flushes: 0 };
  const domain = new Domain({
    clock,
    onError: (error) => errors.push(error),
    onFlushed: () => counts.flushes++,
  });
  onTestFinished(() => domain.end());
  return {
    clock,
    domain,
    errors,
    counts,
    run: (fn) => domain.run(fn),
    flush: () => domain.flush(),
    /** Starts an effect on `read`, flushes, and returns the growing list of what it saw. */
    watch(read, options?) {
      const seen = [];
      domain.run(() => observe(() => seen.push(describeRead(read)), options));
      domain.flush();
      return seen;
    },
    /** Writes and flushes. */
    write(target, value) {
      target.set(value);
      domain.flush();
    },
  };
}

export const peek = (read) => isolate(() => describeRead(read));

function describeRead(read) {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof Stop) return `stop: ${thrown.mode}`;
    if (thrown instanceof Invalid) return `invalid: ${thrown.messages.join('; ')}`;
    return `error: ${thrown.message}`;
  }
}

export function fail(message) {
  throw new Error(message);
}

export const nextTurn = () => new Promise((resolve) => setImmediate(resolve));
