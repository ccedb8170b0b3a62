import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { Pool } from '../compute/pool.ts';
import type { Limits } from '../config.ts';
import { StoredResult } from './stored-result.ts';
import type { TaskCall } from './task-call.ts';
import { type RunOptions, TaskRun } from './task-run.ts';

/** Starts a session's task runs, and lets go of them all when it ends. */
export class TaskRunner {
  private readonly runs = new Set<TaskRun>();

  constructor(
    readonly pool: Pool,
    readonly limits: Limits,
    private readonly scratchDirectory: string,
    readonly onFailure: (error: unknown, task: string) => void,
  ) {}

  start<Result>(call: TaskCall<Result>, options: RunOptions = {}): TaskRun<Result> {
    const run = new TaskRun(this, call, options);
    this.runs.add(run);
    return run;
  }

  newResult(): StoredResult {
    // Unique across sessions too, since a page may carry its results over to a new one.
    const id = randomUUID();
    return new StoredResult(id, {
      filePath: () => join(this.scratchDirectory, `${id}.batches`),
      stallMs: this.limits.stalledReaderMs,
    });
  }

  forget(run: TaskRun): void {
    this.runs.delete(run);
  }

  discardAll(): void {
    for (const run of this.runs) run.discard();
  }
}
