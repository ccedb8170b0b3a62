import { writeSync } from 'node:fs';

const pause = new Int32Array(new SharedArrayBuffer(4));
const codeOf = (error: unknown) => (error as NodeJS.ErrnoException | undefined)?.code;

/** The reader, such as `head`, has had enough. */
export const isClosedPipe = (error: unknown) => codeOf(error) === 'EPIPE';

/** Blocks until all is written, so that a slow reader slows the query and fills no buffer. */
export function writeOut(data: string | Uint8Array): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(1, bytes, written);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(pause, 0, 0, 2);
    }
  }
}
