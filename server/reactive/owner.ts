import { runIn } from './context.ts';
import type { Domain } from './domain.ts';

/** The lifetime of a session or a scope: what is created under it is cleaned up with it. */
export class Owner {
  readonly domain: Domain;
  readonly #parent: Owner | undefined;
  readonly #children = new Set<Owner>();
  readonly #cleanups = new Set<{ run: () => unknown }>();
  #disposed = false;

  constructor(domain: Domain, parent?: Owner) {
    this.domain = domain;
    this.#parent = parent;
    if (!parent) return;
    if (parent.#disposed) this.#disposed = true;
    else parent.#children.add(this);
  }

  /** Calls `run` on disposal, or now if that is past. Returns a function that withdraws it. */
  onDispose(run: () => unknown): () => void {
    const cleanup = { run };
    if (this.#disposed) this.#cleanUp(run);
    else this.#cleanups.add(cleanup);
    return () => void this.#cleanups.delete(cleanup);
  }

  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    if (this.#parent) this.#parent.#children.delete(this);
    for (const child of this.#children) child.dispose();
    for (const { run } of this.#cleanups) this.#cleanUp(run);
    this.#cleanups.clear();
  }

  #cleanUp(run: () => unknown): void {
    this.domain.guard(() => runIn({ owner: this, reader: 'isolated' }, run));
  }
}
