/** A long computation that yields wherever it may be paused. */
export type Work<T> = Generator<void, T, void>;

/** Loops yield once in this many rows. */
export const ROWS_PER_STEP = 2048;

const SLICE_MS = 10;

/** Unlike a timer, a message is neither delayed by nesting nor throttled in a background tab. */
function nextTask(callback: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    callback();
  };
  port2.postMessage(null);
}

/** Runs `work` in short slices, the first at once, so that the page stays responsive. Returns a stop function. */
export function runSliced<T>(work: Work<T>, done: (value: T) => void): () => void {
  let stopped = false;
  function slice() {
    if (stopped) return;
    const deadline = performance.now() + SLICE_MS;
    do {
      const step = work.next();
      if (step.done) return done(step.value);
    } while (performance.now() < deadline);
    nextTask(slice);
  }
  slice();
  return () => {
    stopped = true;
  };
}

/** Calls `visit` with consecutive ranges that cover `start` to `end`, pausing between them. */
export function* inSteps(start: number, end: number, visit: (from: number, to: number) => void): Work<void> {
  for (let from = start; from < end; from += ROWS_PER_STEP) {
    if (from > start) yield;
    visit(from, Math.min(from + ROWS_PER_STEP, end));
  }
}
