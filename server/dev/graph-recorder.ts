import type { NodeState } from '../../protocol/dev.ts';
import { currentOwner } from '../reactive/domain.ts';
import { Computation, type Source } from '../reactive/graph.ts';
import { currentDomain, type Domain, Invalid, observe, Stop } from '../reactive/index.ts';
import type { Cause, GraphNode, Inspector } from '../reactive/inspector.ts';
import type { Outcome } from '../reactive/outcome.ts';
import { callSite } from './call-site.ts';
import { authorUnit, mention, newUnit, parseLabel, type Unit } from './unit.ts';

export interface RecorderHooks {
  isRetired(module: string): boolean;
  watch(unit: Unit, domain: Domain, step: () => void): void;
}

interface NodeRecord {
  /** Missing for Kirari's own plumbing. */
  unit?: Unit;
  /** Of the coming run. */
  causes: Set<Cause>;
  /** Of an effect outside any session, the compiled modules that made it. */
  modules?: string[];
}

const TASK_STATES: Record<string, NodeState> = {
  running: 'running',
  success: 'ready',
  error: 'error',
  cancelled: 'stopped',
};

const isTaskStatus = (unit: Unit | undefined, node: GraphNode) =>
  unit?.kind === 'task' && unit.nodes[1] === node;

/** Gathers the graph's nodes into the units that an author wrote, and notes when and why each ran. */
export class GraphRecorder implements Inspector {
  /** The unit whose code is running now. */
  running: Unit | undefined;
  readonly #records = new WeakMap<GraphNode, NodeRecord>();
  readonly #handles = new WeakMap<object, NodeRecord>();
  readonly #units = new WeakMap<Domain, Set<Unit>>();
  readonly #throwers = new WeakMap<object, Unit>();
  #lastCall: { unit: Unit; site: string; paths: Set<string | undefined> } | undefined;

  constructor(private readonly hooks: RecorderHooks) {}

  unitsOf(domain: Domain): Set<Unit> {
    if (!this.#units.has(domain)) this.#units.set(domain, new Set());
    return this.#units.get(domain)!;
  }

  unitOf(node: GraphNode): Unit | undefined {
    return this.#records.get(node)?.unit;
  }

  /** The first unit that threw this. */
  throwerOf(error: unknown): Unit | undefined {
    return error instanceof Object ? this.#throwers.get(error) : undefined;
  }

  created(node: GraphNode, handle?: object): void {
    const record: NodeRecord = { causes: new Set() };
    this.#records.set(node, record);
    if (handle) this.#handles.set(handle, record);
    const call = callSite();
    const domain = currentDomain();
    if (!domain && !node.readers) record.modules = call.modules;

    const label = parseLabel(node.label);
    if (call.place && call.verb !== 'invoke') {
      const site = JSON.stringify(call.place);
      // One call of crossfilter makes several views, and each is a unit.
      const isView = node.label?.startsWith('view ');
      if (isView || this.#lastCall?.site !== site || this.#lastCall.paths.has(call.path)) {
        this.#lastCall = { unit: authorUnit(call, call.place, node.label), site, paths: new Set() };
      }
      this.#lastCall.paths.add(call.path);
      record.unit = this.#lastCall.unit;
      record.unit.nodes.push(node);
    } else if (label) {
      const { kind, name, isPart } = label;
      const known = [...this.unitsOf(currentOwner().domain)].find(
        (unit) => unit.kind === kind && unit.name === name,
      );
      record.unit = known ?? newUnit(kind, name);
      record.unit.nodes[isPart ? 'push' : 'unshift'](node);
    }
    if (domain && record.unit) this.unitsOf(domain).add(record.unit);
    // Read even if the dashboard never does, so that the task's end is seen when it happens.
    if (isTaskStatus(record.unit, node)) observe(handle as () => unknown);
  }

  keyRead(key: Source, store: Source): void {
    this.#records.set(key, { unit: this.unitOf(store), causes: new Set() });
  }

  annotate(handle: object, note: () => string | undefined): void {
    this.#handles.get(handle)?.unit?.notes.push(note);
  }

  invalidated(nodes: Iterable<Computation>, cause: Cause): void {
    for (const node of nodes) this.#records.get(node)?.causes.add(cause);
    if (typeof cause === 'string' || cause instanceof Computation) return;
    const unit = this.unitOf(cause);
    if (unit?.nodes[0] !== cause) return;
    unit.setBy = this.running;
    const verb = unit.kind === 'task' ? 'invoked' : 'set';
    const why = this.running ? `${verb} by ${mention(this.running)}` : `${verb} outside the graph`;
    this.#begin(unit, unit.kind === 'input' ? 'the visitor used it' : why);
    if (unit.kind === 'task') unit.state = 'running';
  }

  runNode(node: Computation, execute: () => Outcome<unknown> | void): void {
    const record = this.#records.get(node);
    if (record?.modules?.some((module) => this.hooks.isRetired(module))) return;
    const causes = [...(record?.causes ?? [])];
    record?.causes.clear();
    const unit = record?.unit;
    if (!unit) return void execute();

    const isLead = unit.nodes[0] === node;
    if (isLead) this.#begin(unit, unit.runs === 0 ? 'first run' : this.#explain(unit, causes));
    const outer = this.running;
    this.running = unit;
    try {
      this.hooks.watch(unit, node.owner.domain, () => {
        if (isLead) unit.state = 'ready';
        const outcome = execute();
        if (outcome) this.#noteOutcome(unit, node, outcome);
        const waitsForWorker = unit.kind === 'query' || unit.kind === 'task';
        if (unit.startedAt === undefined || (waitsForWorker ? isLead || unit.state === 'running' : !isLead))
          return;
        unit.ms = performance.now() - unit.startedAt;
        unit.startedAt = undefined;
      });
    } finally {
      this.running = outer;
    }
  }

  #begin(unit: Unit, why: string): void {
    unit.runs++;
    unit.why = why;
    unit.startedAt = performance.now();
  }

  #noteOutcome(unit: Unit, node: Computation, outcome: Outcome<unknown>): void {
    const thrown = outcome.ok ? undefined : outcome.thrown;
    if (thrown instanceof Error && !this.#throwers.has(thrown)) this.#throwers.set(thrown, unit);
    if (unit.kind === 'task') {
      if (isTaskStatus(unit, node) && outcome.ok)
        unit.state = TASK_STATES[String(outcome.value)] ?? 'not run';
    } else if (outcome.ok) unit.state = 'ready';
    else if (thrown instanceof Stop && thrown.mode === 'busy') {
      unit.state = unit.kind === 'query' ? 'running' : 'waiting';
    } else if (unit.runs > 0)
      unit.state = thrown instanceof Stop || thrown instanceof Invalid ? 'stopped' : 'error';
  }

  #explain(unit: Unit, causes: Cause[]): string {
    const reasons = causes.map((cause) => {
      if (cause === 'timer') return 'a timer';
      if (cause === 'resumed') return unit.kind === 'output' ? 'shown again' : 'resumed';
      const source = this.unitOf(cause);
      if (source === unit && unit.kind === 'input')
        return cause instanceof Computation ? 'its choices or bounds changed' : 'the visitor changed it';
      return source ? `${mention(source)} changed` : 'something it reads changed';
    });
    return [...new Set(reasons)].join(', ') || 'something it reads changed';
  }
}
