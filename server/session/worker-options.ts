import type { LocalWorkerOptions } from '../compute/local-worker.ts';
import type { Config } from '../config.ts';

/** What a process needs to run and to speak the server's language. None of it is a secret. */
const HARMLESS_VARIABLE =
  /^(PATH|HOME|USER|TZ|LANG|LANGUAGE|LC_\w+|TMPDIR|TEMP|TMP|NODE_ENV|LD_LIBRARY_PATH|SystemRoot|PATHEXT)$/i;

/** How a session's worker is started: without the server's environment, and within the limits. */
export function sessionWorkerOptions({ workers, limits }: Config, development: boolean): LocalWorkerOptions {
  const passed = Object.entries(process.env).filter(
    ([name]) => HARMLESS_VARIABLE.test(name) || workers.env.includes(name),
  );
  return {
    // A fixed threshold makes glibc give each batch's memory back, where it would otherwise keep it for reuse.
    env: { MALLOC_MMAP_THRESHOLD_: '131072', ...Object.fromEntries(passed) } as unknown as NodeJS.ProcessEnv,
    nodeArguments: [
      // A small young generation keeps a worker that has streamed a large result nearly as small as a new one.
      '--max-semi-space-size=2',
      // So that garbage is collected before the limit is reached, not after.
      `--max-old-space-size=${Math.ceil((limits.workerMemoryBytes * 0.75) / 1024 ** 2)}`,
      ...(development ? ['--enable-source-maps'] : []),
    ],
    memoryLimitBytes: limits.workerMemoryBytes,
    temporaryFileLimitBytes: limits.scratchBytes,
  };
}
