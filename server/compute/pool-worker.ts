import { fromWireError } from '../../protocol/wire-error.ts';
import type { FromWorker, WorkerSetup } from '../../protocol/worker-messages.ts';
import type { PoolJob } from './pool-job.ts';
import { timedOut } from './worker-errors.ts';
import type { WorkerLink } from './worker-link.ts';

/** One process of a pool: sets it up, runs a job at a time on it, and kills it when a job will not stop. */
export class PoolWorker {
  /** Resolves when the task module is loaded; stays pending if the process dies first. */
  readonly loaded: Promise<void>;
  job: PoolJob | undefined;
  /** Killed, and only waiting for the process to go. */
  doomed = false;
  private deadline: NodeJS.Timeout | undefined;
  private answerChunk: ((go: boolean) => void) | undefined;
  private onLoaded = () => {};

  constructor(
    readonly link: WorkerLink,
    setup: WorkerSetup,
    private readonly onFree: () => void,
  ) {
    this.loaded = new Promise((resolve) => (this.onLoaded = resolve));
    link.onMessage = (message) => this.receive(message);
    link.send({ type: 'setup', ...setup });
    void link.exited.then(() => {
      this.doomed = true;
      clearTimeout(this.deadline);
    });
  }

  run(job: PoolJob): void {
    const { task, argument, timeoutMs, onStart } = job.request;
    try {
      this.link.send({ type: 'run', id: job.id, task, ...argument });
    } catch (error) {
      return job.fail(error);
    }
    this.job = job;
    job.withdraw = (graceMs) => this.stop(job, graceMs);
    if (timeoutMs !== undefined) this.deadline = setTimeout(() => job.cancel(timedOut(timeoutMs)), timeoutMs);
    onStart?.();
  }

  kill(reason?: string): void {
    this.doomed = true;
    this.link.kill(reason);
  }

  private stop(job: PoolJob, graceMs: number): void {
    if (this.doomed) return;
    this.link.send({ type: 'cancel', id: job.id });
    this.answerChunk?.(false);
    clearTimeout(this.deadline);
    this.deadline = setTimeout(() => this.kill('was stopped to cancel a task'), graceMs);
  }

  private receive(message: FromWorker): void {
    if (message.type === 'ready') return this.onLoaded();
    const { job } = this;
    if (!job || !('id' in message) || message.id !== job.id) return;
    switch (message.type) {
      case 'progress':
        if (!job.settled) job.request.onProgress?.(message.progress);
        return;
      case 'chunk':
        return this.takeChunk(job, message.buffers[0], message.rows);
      case 'done':
        return this.finish(() => job.succeed(message));
      case 'failed':
        return this.finish(() => job.fail(fromWireError(message.error)));
    }
  }

  private takeChunk(job: PoolJob, bytes: Uint8Array, rows: number): void {
    const answer = (go: boolean) => {
      if (this.answerChunk !== answer) return;
      this.answerChunk = undefined;
      this.link.send({ type: 'flow', go });
    };
    this.answerChunk = answer;
    if (job.settled || !job.request.onChunk) answer(!job.settled);
    else job.request.onChunk({ bytes, rows }, () => answer(true));
  }

  private finish(settle: () => void): void {
    // The worker reads this answer before the first chunk of its next job.
    this.answerChunk?.(true);
    clearTimeout(this.deadline);
    settle();
    this.job = undefined;
    this.onFree();
  }
}
