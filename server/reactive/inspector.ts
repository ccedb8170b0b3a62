import type { Computation, Source } from './graph.ts';
import type { Outcome } from './outcome.ts';

export type GraphNode = Source | Computation;
export type Cause = Source | 'timer' | 'resumed';

/** Follows the graph for `kirari dev`. A production server has none. */
export interface Inspector {
  /** `handle` is what the node's maker gives out for it. */
  created(node: GraphNode, handle?: object): void;
  /** `key` stands for one key of `store`. */
  keyRead(key: Source, store: Source): void;
  invalidated(nodes: Iterable<Computation>, cause: Cause): void;
  /** Calls `execute`, unless the node's code has been replaced. */
  runNode(node: Computation, execute: () => Outcome<unknown> | void): void;
  annotate(handle: object, note: () => string | undefined): void;
}

export let inspector: Inspector | undefined;

export function setInspector(next: Inspector | undefined): void {
  inspector = next;
}

/**
 * Shows a note beside a node in the development panel. `reactive` is what `reactive()`, `reactiveVal()`, `query()`
 * or `observe()` returned. `note` is called, isolated, only while the panel is open.
 */
export function annotate(reactive: object, note: () => string | undefined): void {
  inspector?.annotate(reactive, note);
}
