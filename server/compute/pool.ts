import type { WorkerSetup } from '../../protocol/worker-messages.ts';
import { JobQueue } from './job-queue.ts';
import { type JobRequest, PoolJob } from './pool-job.ts';
import { PoolWorker } from './pool-worker.ts';
import { poolClosed, startFailure, workerDied } from './worker-errors.ts';
import type { WorkerExit, WorkerLink, WorkerSource } from './worker-link.ts';

export interface PoolOptions {
  size: number;
  source: WorkerSource;
  setup: WorkerSetup;
  /** A task that each worker runs before any other. */
  firstTask?: Pick<JobRequest, 'task' | 'argument' | 'timeoutMs'>;
  /** A worker came online or left. */
  onChange?(): void;
  /** An online worker went while the pool was open. */
  onWorkerLost?(exit: WorkerExit, pid: number): void;
  onStartFailure?(error: unknown, retryMs: number): void;
}

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 30_000;

/** A first-in first-out queue in front of worker processes that are replaced when they die. */
export class Pool {
  private readonly queue = new JobQueue();
  private readonly workers = new Set<PoolWorker>();
  private readonly online = new Set<PoolWorker>();
  private readonly lives = new Set<Promise<void>>();
  private readonly closing = new AbortController();
  private startFailures = 0;
  private retry: NodeJS.Timeout | undefined;

  constructor(private readonly options: PoolOptions) {
    this.startMissingWorkers();
  }

  get onlineWorkers(): Pick<WorkerLink, 'pid' | 'usage'>[] {
    return [...this.online].map((worker) => worker.link);
  }

  submit(request: JobRequest): PoolJob {
    const job = new PoolJob(request);
    if (this.closing.signal.aborted) {
      job.fail(poolClosed());
      return job;
    }
    this.queue.add(job);
    this.dispatch();
    return job;
  }

  /** Fails every unfinished job, and resolves once no worker process is left. */
  async close(): Promise<void> {
    this.closing.abort();
    clearTimeout(this.retry);
    this.failQueued(poolClosed());
    for (const worker of this.workers) {
      worker.kill();
      worker.job?.fail(poolClosed());
    }
    await Promise.all(this.lives);
  }

  private dispatch(): void {
    for (const worker of this.online) {
      while (!worker.job && !worker.doomed && this.queue.size > 0) worker.run(this.queue.take());
    }
  }

  private startMissingWorkers(): void {
    while (this.lives.size < this.options.size && !this.retry && !this.closing.signal.aborted) {
      const life = this.liveOneWorker()
        .catch((error: unknown) => this.backOff(error))
        .finally(() => {
          this.lives.delete(life);
          this.startMissingWorkers();
        });
      this.lives.add(life);
    }
  }

  /** Resolves when the worker has come and gone; rejects if it never came online. */
  private async liveOneWorker(): Promise<void> {
    const link = await this.options.source(this.closing.signal);
    const worker = new PoolWorker(link, this.options.setup, () => this.dispatch());
    this.workers.add(worker);
    if (this.closing.signal.aborted) worker.kill();

    let setupFailure: WorkerExit | undefined;
    this.prepare(worker).catch((cause: Error) => {
      setupFailure = { reason: 'failed in its set-up', cause };
      worker.kill();
    });

    const exit = await link.exited;
    this.workers.delete(worker);
    if (!this.online.delete(worker)) throw startFailure(setupFailure ?? exit);
    worker.job?.fail(workerDied(exit));
    if (!this.closing.signal.aborted) this.options.onWorkerLost?.(exit, link.pid);
    this.options.onChange?.();
  }

  private async prepare(worker: PoolWorker): Promise<void> {
    await worker.loaded;
    const { firstTask } = this.options;
    if (firstTask) {
      await new Promise((onDone, onError) => worker.run(new PoolJob({ ...firstTask, onDone, onError })));
    }
    if (worker.doomed) return;
    this.startFailures = 0;
    this.online.add(worker);
    this.dispatch();
    this.options.onChange?.();
  }

  private backOff(error: unknown): void {
    if (this.closing.signal.aborted) return;
    const delayMs = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.startFailures++);
    this.retry ??= setTimeout(() => {
      this.retry = undefined;
      this.startMissingWorkers();
    }, delayMs);
    this.options.onStartFailure?.(error, delayMs);
    if (this.online.size === 0) this.failQueued(error);
  }

  private failQueued(error: unknown): void {
    for (const job of this.queue.takeAll()) job.fail(error);
  }
}
