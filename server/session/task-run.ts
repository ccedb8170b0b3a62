import type { Progress } from '../../protocol/browser-messages.ts';
import { KirariError } from '../../protocol/errors.ts';
import type { IpcChunk } from '../../protocol/ipc-chunk.ts';
import { decodeValue, type EncodedValue } from '../../protocol/value-codec.ts';
import type { PoolJob } from '../compute/pool-job.ts';
import { isolate, reactiveVal, Stop } from '../reactive/index.ts';
import type { StoredResult } from './stored-result.ts';
import type { TaskCall } from './task-call.ts';
import type { TaskRunner } from './task-runner.ts';

export type RunStatus = 'running' | 'success' | 'error' | 'cancelled';

export interface RunOptions {
  timeoutMs?: number;
  background?: boolean;
  onSettled?(): void;
}

/** Long enough for an ordinary query to finish, so that dragging a slider does not cost a worker for each step. */
const SUPERSEDED_GRACE_MS = 2000;

/** One call of a task on the session's worker, as reactive state. */
export class TaskRun<Result = unknown> {
  readonly status = reactiveVal<RunStatus>('running');
  readonly progress = reactiveVal<Progress | undefined>(undefined);
  private readonly outcome = reactiveVal<{ value: unknown } | { error: unknown } | undefined>(undefined, {
    equals: Object.is,
  });
  private readonly job: PoolJob;
  private table: StoredResult | undefined;
  private settled = false;

  constructor(
    private readonly runner: TaskRunner,
    readonly call: TaskCall<Result>,
    private readonly options: RunOptions,
  ) {
    this.job = runner.pool.submit({
      task: call.task,
      argument: call.argument,
      timeoutMs: options.timeoutMs,
      background: options.background,
      onProgress: (progress) => this.progress.set(progress),
      onChunk: (chunk, more) => this.guard(() => this.takeChunk(chunk, more)),
      onDone: (value) => this.guard(() => this.succeed(value)),
      onError: (error) => this.fail(error),
    });
  }

  /** The result, or a table from its first batch on. Until then, and after a cancel, it stops the reader quietly. */
  read(): Result {
    const outcome = this.outcome();
    if (!outcome) throw new Stop(this.status() === 'cancelled' ? 'keep' : 'busy');
    if ('error' in outcome) throw outcome.error;
    return outcome.value as Result;
  }

  cancel(graceMs?: number): void {
    if (this.settled) return;
    this.table?.finish('cancelled', `Cancelled after ${this.rowsSoFar()}. There may be more.`);
    this.settle('cancelled');
    this.stopJob(graceMs);
  }

  /** Nobody wants this run any more, since a newer one takes its place. */
  discard(): void {
    if (!this.settled) {
      this.table?.finish('cancelled', `Stopped after ${this.rowsSoFar()} for a newer request.`);
      this.settled = true;
      this.stopJob(SUPERSEDED_GRACE_MS);
    }
    this.table?.release();
    this.table = undefined;
    this.runner.forget(this);
  }

  private takeChunk(chunk: IpcChunk, more: () => void): void {
    const { resultBytes } = this.runner.limits;
    if (this.table && this.table.byteLength + chunk.bytes.length > resultBytes) {
      this.table.finish(
        'truncated',
        `Showing only the first ${this.rowsSoFar()}: the result is past the size limit of ` +
          `${formatBytes(resultBytes)}. Narrow the query to see the rest.`,
      );
      this.settle('success');
      return this.stopJob();
    }
    if (!this.table) {
      this.table = this.runner.newResult();
      this.table.hold();
      this.outcome.set({ value: this.table });
    }
    this.table.append(chunk, more);
    if (this.table.batchCount > 1) this.progress.set({ message: this.rowsSoFar() });
  }

  private succeed(value: EncodedValue): void {
    if (this.table) this.table.finish('complete');
    else this.outcome.set({ value: decodeValue(value) });
    this.settle('success');
  }

  private fail(error: unknown): void {
    if (this.settled) return;
    this.table?.finish('failed', `The query failed after ${this.rowsSoFar()}.`);
    this.outcome.set({ error });
    this.runner.onFailure(error, this.call.task);
    this.settle('error');
  }

  /** A full disk, say, must fail this run and nothing else. */
  private guard(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.fail(error);
      this.stopJob();
    }
  }

  private settle(status: RunStatus): void {
    this.settled = true;
    this.status.set(status);
    this.options.onSettled?.();
  }

  private stopJob(graceMs?: number): void {
    this.job.cancel(new KirariError('cancelled', 'The task was cancelled.'), graceMs);
  }

  private rowsSoFar(): string {
    const count = isolate(() => this.table?.rowCount ?? 0);
    return `${count.toLocaleString('en-US')} ${count === 1 ? 'row' : 'rows'}`;
  }
}

function formatBytes(bytes: number): string {
  return bytes >= 1024 ** 2 ? `${Math.round(bytes / 1024 ** 2)} MB` : `${Math.round(bytes / 1024)} kB`;
}
