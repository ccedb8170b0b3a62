import type { DownloadResult } from '../../protocol/dashboard-types.ts';
import type { Sql } from '../../workers/db/sql.ts';
import { isolate, type Reactive } from '../reactive/index.ts';
import { type TaskCall, toCall } from './task-call.ts';

export interface DownloadOptions {
  /** Without its extension, which follows the format. By default, the output's id. */
  filename?: string | (() => string);
}

export class DownloadOffer implements DownloadResult {
  readonly kind = 'download-result';

  constructor(
    private readonly build: () => Sql | TaskCall,
    private readonly options: DownloadOptions,
  ) {}

  /** Reads the inputs as they are now. */
  prepare(output: string): { call: TaskCall; filename: string } {
    const { filename = output } = this.options;
    return isolate(() => ({
      call: toCall(this.build(), 'download'),
      filename: typeof filename === 'function' ? filename() : filename,
    }));
  }
}

/**
 * An output for a download button. Nothing runs until the visitor asks. Then the SQL, or a task that returns rows,
 * runs in the worker and is streamed to the browser as a file.
 */
export function download(
  build: () => Sql | TaskCall,
  options: DownloadOptions = {},
): Reactive<DownloadResult> {
  const offer = new DownloadOffer(build, options);
  return () => offer;
}
