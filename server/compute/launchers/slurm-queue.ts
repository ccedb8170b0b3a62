import { ownJobs, runSlurm } from './slurm-commands.ts';

const FINAL_STATES = new Set([
  'BOOT_FAIL',
  'CANCELLED',
  'COMPLETED',
  'DEADLINE',
  'FAILED',
  'NODE_FAIL',
  'OUT_OF_MEMORY',
  'PREEMPTED',
  'TIMEOUT',
]);

/** Watches any number of jobs with one `squeue` per interval, and with none while there are no jobs. */
export class SlurmQueue {
  readonly #intervalMs: number;
  readonly #watched = new Map<string, (how: string) => void>();
  #isPolling = false;

  constructor(intervalMs: number) {
    this.#intervalMs = intervalMs;
  }

  /** Resolves with how the job ended. */
  watch(id: string): Promise<string> {
    return new Promise((resolve) => {
      this.#watched.set(id, resolve);
      this.#schedule();
    });
  }

  forget(id: string): void {
    this.#watched.delete(id);
  }

  #schedule(): void {
    if (this.#isPolling || this.#watched.size === 0) return;
    this.#isPolling = true;
    setTimeout(async () => {
      // A controller that does not answer says nothing about its jobs.
      await this.#poll().catch(() => {});
      this.#isPolling = false;
      this.#schedule();
    }, this.#intervalMs).unref();
  }

  async #poll(): Promise<void> {
    // Taken first: a job submitted while squeue runs may be missing from its answer.
    const asked = [...this.#watched];
    if (asked.length === 0) return;
    // By user, since asking for an id that Slurm has forgotten is an error.
    const listing = await runSlurm('squeue', [
      ownJobs(),
      '--all',
      '--states=all',
      '--noheader',
      '--format=%i|%T|%r',
    ]);
    const rows = listing.split('\n').map((line) => line.split('|'));
    const jobs = new Map(rows.map(([id, state = '', reason = 'None']) => [id, { state, reason }]));
    for (const [id, report] of asked) {
      const job = jobs.get(id);
      if (job && !FINAL_STATES.has(job.state)) continue;
      this.forget(id);
      if (!job) report('is no longer in the queue');
      else report(`ended as ${job.state}${job.reason === 'None' ? '' : ` (${job.reason})`}`);
    }
  }
}
