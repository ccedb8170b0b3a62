import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { User } from '../../protocol/user.ts';
import { encodeValue } from '../../protocol/value-codec.ts';
import { Pool, type PoolOptions } from '../compute/pool.ts';
import type { LoadedDashboard, SessionEnvironment } from './session-environment.ts';
import { SETUP_TASK } from './task-call.ts';

interface SessionPoolOptions extends Pick<PoolOptions, 'onChange' | 'onWorkerLost' | 'onStartFailure'> {
  loaded: LoadedDashboard;
  user: User | undefined;
  directory: string;
}

/** A session's compute profile: one worker, or more on demand, each set up like the one before. */
export function startSessionPool(
  { config, workers }: SessionEnvironment,
  { loaded, user, directory, ...hooks }: SessionPoolOptions,
): Pool {
  const { database = config.database, writable = false, setup } = loaded.dashboard.definition;
  const { resultBytes, scratchBytes, taskMs } = config.limits;
  const url = typeof database === 'function' ? database(user) : database;
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  const pool: Pool = new Pool({
    name: loaded.route,
    min: 1,
    max: loaded.module ? (loaded.dashboard.definition.workers ?? 1) : 0,
    source: workers,
    launchGraceMs: config.workers.launchGraceMs ?? config.workers.launcher?.launchGraceMs,
    setup: {
      module: loaded.module ?? '',
      database: url ? { url, writable, scratchFile: join(directory, 'scratch.db'), scratchBytes } : undefined,
      user: user && encodeValue(user).text,
      resultBytes,
      streamResults: true,
    },
    firstTask: setup && {
      task: SETUP_TASK,
      argument: encodeValue(undefined),
      timeoutMs: taskMs || undefined,
    },
    ...hooks,
    onStartFailure(error, retryMs) {
      hooks.onStartFailure?.(error, retryMs);
      // The pool keeps trying, but a visitor should hear now why nothing happens.
      if (pool.onlineWorkers.length === 0) pool.failQueued(error);
    },
  });
  return pool;
}
