/** One observable value, shaped for `useSyncExternalStore`. */
export class Cell<T> {
  readonly #initial: T;
  readonly #listeners = new Set<() => void>();
  #value: T;

  constructor(initial: T) {
    this.#initial = initial;
    this.#value = initial;
  }

  readonly get = () => this.#value;

  /** What the server rendered: a part of the page that hydrates late must start from this too. */
  readonly getInitial = () => this.#initial;

  readonly subscribe = (listener: () => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  set(value: T) {
    if (Object.is(value, this.#value)) return;
    this.#value = value;
    for (const listener of this.#listeners) listener();
  }
}

/** A cell for each id, made on first use, so that a component can subscribe before the server has spoken. */
export class Cells<T> {
  readonly #initial: T;
  readonly #cells = new Map<string, Cell<T>>();

  constructor(initial: T) {
    this.#initial = initial;
  }

  of(id: string): Cell<T> {
    let cell = this.#cells.get(id);
    if (!cell) this.#cells.set(id, (cell = new Cell(this.#initial)));
    return cell;
  }

  [Symbol.iterator]() {
    return this.#cells.entries();
  }
}
