import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Logger } from 'pino';
import type { Failure, Hello, Notice } from '../../protocol/browser-messages.ts';
import { KirariError } from '../../protocol/errors.ts';
import { encodeValue } from '../../protocol/value-codec.ts';
import { Pool } from '../compute/pool.ts';
import type { WorkerSource } from '../compute/worker-link.ts';
import type { Config } from '../config.ts';
import { type Clock, Domain, isolate, observe } from '../reactive/index.ts';
import { Buttons } from './buttons.ts';
import type { Dashboard } from './dashboard.ts';
import { describeFailure } from './failures.ts';
import { SessionInputs } from './input-state.ts';
import { Outputs } from './outputs.ts';
import { PageLink, type SessionView } from './page-link.ts';
import type { Peer } from './peer.ts';
import { provideSessionContext } from './session-context.ts';
import { SETUP_TASK, taskHandles } from './task-call.ts';
import { TaskRunner } from './task-runner.ts';

export interface LoadedDashboard {
  route: string;
  dashboard: Dashboard;
  /** URL of the compiled module, for the worker. */
  module: string;
}

/** What all of a server's sessions share. */
export interface SessionEnvironment {
  config: Config;
  development: boolean;
  workers: WorkerSource;
  scratchDirectory: string;
  clock: Clock;
  log: Logger;
}

const MAX_WAITING_NOTICES = 10;

/** One visitor's graph, worker and results. It outlives any one connection and any one worker. */
export class Session {
  /** Names the session in logs. Unlike the token, it grants nothing. */
  readonly id = randomBytes(6).toString('hex');
  readonly token = randomBytes(32).toString('base64url');
  private readonly log: Logger;
  private readonly directory: string;
  private readonly domain: Domain;
  private readonly runner: TaskRunner;
  private readonly inputs: SessionInputs;
  private readonly buttons: Buttons;
  private outputs: Outputs | undefined;
  private page: PageLink | undefined;
  private notices: Notice[] = [];
  private readonly logged = new WeakSet<object>();
  private ending: Promise<void> | undefined;

  constructor(
    readonly loaded: LoadedDashboard,
    restoredInputs: Record<string, unknown>,
    private readonly environment: SessionEnvironment,
  ) {
    const { clock, config, log, scratchDirectory } = environment;
    this.log = log.child({ session: this.id, dashboard: loaded.route });
    this.directory = join(scratchDirectory, this.id);
    mkdirSync(this.directory, { recursive: true, mode: 0o700 });
    this.domain = new Domain({
      clock,
      onError: (error) => this.notify({ level: 'error', ...this.report(error) }),
      onFlushed: () => this.sendChanges(),
    });
    this.runner = new TaskRunner(this.startPool(), config.limits, this.directory, (error, task) =>
      this.report(error, { task }),
    );

    const declarations = loaded.dashboard.definition.inputs ?? {};
    const buttonIds = Object.keys(declarations).filter((id) => declarations[id]?.kind === 'button');
    this.inputs = this.domain.run(() => new SessionInputs(declarations, restoredInputs));
    this.buttons = this.domain.run(
      () => new Buttons(buttonIds, clock, (id) => this.page?.markChanged('buttons', id)),
    );
    provideSessionContext(this.domain, { runner: this.runner, buttons: this.buttons });
  }

  /** Runs the author's `server()`, and throws what it throws. */
  start(): void {
    const { server, tasks, runWhenHidden = [] } = this.loaded.dashboard.definition;
    this.domain.run(() => {
      this.outputs = new Outputs(server({ input: this.inputs.readers, tasks: taskHandles(tasks) }), {
        runWhenHidden,
        describe: (error, output) => this.report(error, { output }),
        onChange: (id) => this.page?.markChanged('outputs', id),
      });
      for (const id of this.inputs.ids) {
        observe(() => {
          this.inputs.state(id);
          this.page?.markChanged('inputs', id);
        });
      }
    });
  }

  get workerPid(): number | null {
    return this.runner.pool.pids[0] ?? null;
  }

  isAttachedTo(peer: Peer): boolean {
    return this.page?.peer === peer;
  }

  /** Gives the session to this connection, in place of any other. */
  attach(peer: Peer, { visible, results }: Pick<Hello, 'visible' | 'results'>, resumed: boolean): void {
    this.detach();
    this.outputs?.setVisible(visible);
    this.domain.flush();
    this.page = new PageLink(peer, this.view, { token: this.token, resumed, results });
    this.sendChanges();
  }

  detach(): void {
    const { page } = this;
    this.page = undefined;
    page?.close();
  }

  setInput(seq: number, id: string, value: unknown): void {
    this.apply(seq, () => {
      // Marked first, so that a refused value is answered with the one that stands.
      if (this.inputs.ids.includes(id)) this.page?.markChanged('inputs', id);
      this.inputs.set(id, value);
    });
  }

  press(seq: number, id: string): void {
    this.apply(seq, () => {
      this.inputs.press(id);
      this.page?.markChanged('buttons', id);
    });
  }

  cancel(id: string): void {
    this.apply(undefined, () => this.buttons.cancel(id));
  }

  setVisible(ids: readonly string[]): void {
    this.apply(undefined, () => this.outputs?.setVisible(ids));
  }

  acknowledge(result: string, count: number): void {
    this.page?.results.acknowledge(result, count);
  }

  /** Logs an error, once, and says what a visitor may see of it. */
  report(error: unknown, where: { task?: string; output?: string } = {}): Failure {
    const known = error instanceof Object && this.logged.has(error);
    if (error instanceof Object) this.logged.add(error);
    if (!known) this.log.error({ ...where, err: error }, 'error in session');
    return describeFailure(error, this.id, this.environment.development);
  }

  /** Resolves once the worker and the scratch files are gone. */
  end(message: string): Promise<void> {
    return (this.ending ??= this.shutDown(message));
  }

  private async shutDown(message: string): Promise<void> {
    this.page?.peer.emit('ended', { message });
    this.detach();
    this.domain.end();
    this.runner.discardAll();
    this.outputs?.releaseTables();
    await this.runner.pool.close();
    await rm(this.directory, { recursive: true, force: true, maxRetries: 3 });
  }

  private startPool(): Pool {
    const { config, workers } = this.environment;
    const { database: url = config.database, writable = false, setup } = this.loaded.dashboard.definition;
    return new Pool({
      size: 1,
      source: workers,
      setup: {
        module: this.loaded.module,
        database: url ? { url, writable, scratchFile: join(this.directory, 'scratch.db') } : undefined,
      },
      firstTask: setup && { task: SETUP_TASK, argument: encodeValue(undefined) },
      onChange: () => this.sendChanges(),
      onStartFailure: (error) => this.notify({ level: 'error', ...this.report(error) }),
    });
  }

  private apply(seq: number | undefined, change: () => void): void {
    if (this.page && seq !== undefined) this.page.seen = seq;
    try {
      change();
    } catch (error) {
      if (!(error instanceof KirariError && error.code === 'invalid')) throw error;
      this.log.warn({ reason: error.message }, 'input refused');
      this.notices.push({ level: 'warning', message: error.message });
    }
    this.domain.flush();
  }

  private notify(notice: Notice): void {
    this.notices = [...this.notices, notice].slice(-MAX_WAITING_NOTICES);
    queueMicrotask(() => this.sendChanges());
  }

  private sendChanges(): void {
    this.page?.sendChanges(this.notices.splice(0));
  }

  private readonly view: SessionView = {
    ids: (part) => [...(this[part]?.ids ?? [])],
    inputs: (id) => isolate(() => this.inputs.state(id)),
    outputs: (id) => this.outputs!.state(id),
    buttons: (id) => this.buttons.state(id),
    workerPid: () => this.workerPid,
    tables: () => this.outputs!.tables(),
  };
}
