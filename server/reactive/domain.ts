import { realClock, type Clock } from './clock.ts';
import { currentContext, runIn } from './context.ts';
import { Owner } from './owner.ts';
import { Invalid, Stop } from './stops.ts';

export interface DomainOptions {
  clock: Clock;
  /** Gets what an effect or a clean-up callback threw, quiet stops aside. */
  onError(error: unknown): void;
  onFlushed?(): void;
}

interface Job {
  readonly priority: number;
  perform(): void;
}

/** Flushes chained by promises alone would starve I/O, so past this many the next waits for the event loop. */
const MAX_FLUSHES_PER_TURN = 1000;

const waiting = new Set<Domain>();

/** One session's part of the graph: its clock, its queue of pending effects and its lifetime. */
export class Domain {
  readonly clock: Clock;
  readonly root: Owner = new Owner(this);
  readonly #options: DomainOptions;
  #queue: Job[] = [];
  #flushing = false;
  #flushesThisTurn = 0;
  #ended = false;

  constructor(options: DomainOptions) {
    this.clock = options.clock;
    this.#options = options;
  }

  get ended(): boolean {
    return this.#ended;
  }

  /** Nodes created inside `fn` belong to this domain. */
  run<T>(fn: () => T): T {
    return runIn({ owner: this.root }, fn);
  }

  /** Runs pending effects until there are none. Called during a flush, it leaves the work to that flush. */
  flush(): void {
    if (this.#flushing || this.#ended) return;
    waiting.delete(this);
    this.#flushing = true;
    try {
      for (let job = this.#queue.shift(); job; job = this.#queue.shift()) job.perform();
    } finally {
      this.#flushing = false;
    }
    if (!this.#ended) this.guard(() => this.run(() => this.#options.onFlushed?.()));
  }

  end(): void {
    this.#ended = true;
    this.#queue = [];
    waiting.delete(this);
    this.root.dispose();
  }

  enqueue(job: Job): void {
    if (this.#ended) return;
    const after = this.#queue.findLastIndex((queued) => queued.priority >= job.priority);
    this.#queue.splice(after + 1, 0, job);
    if (!this.#flushing && !waiting.has(this)) this.#scheduleFlush();
  }

  /** Runs `fn`, reporting what it throws or its promise rejects with. */
  guard(fn: () => unknown): void {
    try {
      const result = fn();
      if (result instanceof Promise) result.catch((error: unknown) => this.report(error));
    } catch (error) {
      this.report(error);
    }
  }

  report(error: unknown): void {
    if (error instanceof Stop || error instanceof Invalid) return;
    this.run(() => this.#options.onError(error));
  }

  #scheduleFlush(): void {
    waiting.add(this);
    if (this.#flushesThisTurn++ === 0) setImmediate(() => (this.#flushesThisTurn = 0));
    const defer = this.#flushesThisTurn > MAX_FLUSHES_PER_TURN ? setImmediate : queueMicrotask;
    defer(() => {
      if (waiting.has(this)) this.flush();
    });
  }
}

/** Holds what is created outside any session. It never ends. */
const moduleLevel = new Domain({
  clock: realClock,
  onError: (error) => console.error('An effect outside any session failed:', error),
});

export function currentOwner(): Owner {
  return currentContext().owner ?? moduleLevel.root;
}

export function currentDomain(): Domain | undefined {
  const { domain } = currentOwner();
  return domain === moduleLevel ? undefined : domain;
}

/** Calls `callback` when the current scope or session ends. Returns a function that withdraws it. */
export function onDispose(callback: () => unknown): () => void {
  const owner = currentOwner();
  // Holding a callback that can never run would only keep its node from being collected.
  return owner === moduleLevel.root ? () => {} : owner.onDispose(callback);
}

export function flushWaitingDomains(): void {
  for (const domain of waiting) domain.flush();
}
