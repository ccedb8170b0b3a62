import { readSync, writeSync } from 'node:fs';
import { encodeFrame } from '../protocol/frames.ts';
import { FLOW_GO, type FromWorker, OUTBOX_FD } from '../protocol/worker-messages.ts';

/** Blocks until the message is written, so it works from inside a query that never returns to the event loop. */
export function send(message: FromWorker): void {
  for (const piece of encodeFrame(message)) {
    for (let written = 0; written < piece.byteLength;) {
      written += orExit(() => writeSync(OUTBOX_FD, piece, written));
    }
  }
}

const answer = new Uint8Array(1);
let jobAwaitingAnswer: number | undefined;

/**
 * Sends a chunk once the pool has answered the one before, which it read while this one was being built.
 * Returns false, sending nothing, if the pool wants no more of this job.
 */
export function sendChunk(id: number, bytes: Uint8Array, rows: number): boolean {
  if (jobAwaitingAnswer !== undefined) {
    if (orExit(() => readSync(OUTBOX_FD, answer)) === 0) process.exit(0);
    const stopped = jobAwaitingAnswer === id && answer[0] !== FLOW_GO;
    jobAwaitingAnswer = undefined;
    if (stopped) return false;
  }
  send({ type: 'chunk', id, rows, buffers: [bytes] });
  jobAwaitingAnswer = id;
  return true;
}

/** A broken pipe means that the pool is gone, and with it any reason to go on. */
function orExit(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EINTR') process.exit(0);
    }
  }
}
