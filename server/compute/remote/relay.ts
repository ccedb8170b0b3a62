import { setTimeout as sleep } from 'node:timers/promises';
import { KirariError } from '../../../protocol/errors.ts';
import { dial } from './dial.ts';
import { RelayProcess } from './relay-process.ts';
import { RelaySession } from './relay-session.ts';
import type { Credentials } from './worker-env.ts';

export interface RelayOptions {
  url: URL;
  credentials: Credentials;
  /** How long it goes on dialling a pool that does not answer. */
  giveUpMs: number;
  stopping: AbortSignal;
  log(line: string): void;
}

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 5000;
/** A launch that its pool has just given up is stopped within these, and has nothing to report. */
const QUIET_TRIES = 3;

/** Serves a pool until it closes. A launched relay has one connection; any other dials again. */
export async function runRelay(options: RelayOptions): Promise<void> {
  const { credentials, stopping, log } = options;
  const { launch } = credentials;
  const early = launch?.options && new RelayProcess(launch.options);
  try {
    while (!stopping.aborted) {
      const end = await (await reach(options, early))?.run(stopping);
      if (!end || end.goodbye) return;
      if (launch) throw new KirariError('closed', `The pool ${end.reason}, so this worker has stopped.`);
      log(`The pool ${end.reason}. Dialling again.`);
      await pause(FIRST_RETRY_MS, stopping);
    }
  } finally {
    early?.kill();
    await early?.gone;
  }
}

/** Gives nothing when it is stopped first. */
async function reach({ url, credentials, giveUpMs, stopping, log }: RelayOptions, early?: RelayProcess) {
  const deadline = performance.now() + giveUpMs;
  for (let tries = 0; !stopping.aborted; tries++) {
    try {
      return await dial(url, credentials, stopping, (channel) => {
        if (!credentials.launch) log(`Connected to the pool at ${url.origin}.`);
        return new RelaySession(channel, early, log);
      });
    } catch (error) {
      if (error instanceof KirariError) throw error;
      if (stopping.aborted) break;
      const { code, message } = error as NodeJS.ErrnoException;
      const fault = `The pool at ${url.origin} cannot be reached (${code ?? message}).`;
      const leftMs = deadline - performance.now();
      if (leftMs <= 0)
        throw new KirariError('timeout', `${fault} Gave up after ${giveUpMs / 1000} s; check the address.`);
      if (tries === QUIET_TRIES) log(`${fault} Trying again.`);
      const backOffMs = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** tries);
      await pause(Math.min(leftMs, backOffMs * (0.5 + Math.random() / 2)), stopping);
    }
  }
  return undefined;
}

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => {});
}
