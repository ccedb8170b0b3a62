import type { InputState } from '../../protocol/browser-messages.ts';
import type { InputValue } from '../../protocol/inputs.ts';
import { Cells } from './cell.ts';

/** Sends a value and gives its sequence number, or undefined while offline. */
type Send = (id: string, value: InputValue) => number | undefined;

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Shows each edit at once and keeps at most one message per input in flight, so a drag builds no backlog. */
export class InputStore {
  readonly cells = new Cells<InputState | undefined>(undefined);
  readonly #send: Send;
  readonly #unsent = new Set<string>();
  readonly #inFlight = new Map<string, number>();
  readonly #onServer = new Map<string, InputValue>();

  constructor(send: Send) {
    this.#send = send;
  }

  values(): Record<string, InputValue> {
    const values: [string, InputValue][] = [];
    for (const [id, cell] of this.cells) {
      const state = cell.get();
      if (state && state.spec.kind !== 'button' && state.spec.kind !== 'file') values.push([id, state.value]);
    }
    return Object.fromEntries(values);
  }

  edit(id: string, value: InputValue) {
    const cell = this.cells.of(id);
    const state = cell.get();
    if (!state || same(state.value, value)) return;
    cell.set({ spec: state.spec, value });
    this.#unsent.add(id);
    if (!this.#inFlight.has(id)) this.#sendLatest(id);
  }

  /** Sends every waiting edit now, so that a press acts on what is on screen. */
  flush() {
    for (const id of this.#unsent) this.#sendLatest(id);
  }

  welcome(states: Record<string, InputState>) {
    // What was in flight on the last connection may never have arrived.
    for (const id of this.#inFlight.keys()) this.#unsent.add(id);
    this.#inFlight.clear();
    this.update(0, states);
  }

  update(seen: number, states: Record<string, InputState> = {}) {
    for (const [id, seq] of this.#inFlight) if (seq <= seen) this.#inFlight.delete(id);
    for (const [id, state] of Object.entries(states)) {
      const cell = this.cells.of(id);
      const shown = cell.get();
      const editedSince = this.#inFlight.has(id) || this.#unsent.has(id);
      if (!this.#inFlight.has(id)) this.#onServer.set(id, state.value);
      cell.set(shown && editedSince ? { spec: state.spec, value: shown.value } : state);
    }
    for (const id of this.#unsent) if (!this.#inFlight.has(id)) this.#sendLatest(id);
  }

  #sendLatest(id: string) {
    const value = this.cells.of(id).get()?.value ?? null;
    if (!same(value, this.#onServer.get(id))) {
      const seq = this.#send(id, value);
      if (seq === undefined) return;
      this.#inFlight.set(id, seq);
      this.#onServer.set(id, value);
    }
    this.#unsent.delete(id);
  }
}
