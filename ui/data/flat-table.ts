const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** A FlatBuffers table, read by slot number. A slot that was left out gives its default. */
export class FlatTable {
  readonly #view: DataView;
  readonly #start: number;

  /** `pointer` is the place of the offset that leads to the table: 0 for a buffer's root. */
  constructor(view: DataView, pointer = 0) {
    this.#view = view;
    this.#start = pointer + view.getUint32(pointer, true);
  }

  has(slot: number): boolean {
    return this.#place(slot) !== 0;
  }

  number(slot: number, type: 'Uint8' | 'Int16' | 'Int32' | 'BigInt64', fallback = 0): number {
    const place = this.#place(slot);
    return place ? Number(this.#view[`get${type}`](place, true)) : fallback;
  }

  table(slot: number): FlatTable {
    if (!this.has(slot)) throw new Error('its description is incomplete');
    return new FlatTable(this.#view, this.#place(slot));
  }

  tables(slot: number): FlatTable[] {
    const { start, length } = this.#vector(slot, 4);
    return Array.from({ length }, (_, index) => new FlatTable(this.#view, start + index * 4));
  }

  /** A vector of structs of two 64-bit integers. */
  pairs(slot: number): [number, number][] {
    const { start, length } = this.#vector(slot, 16);
    const at = (place: number) => Number(this.#view.getBigInt64(start + place, true));
    return Array.from({ length }, (_, index) => [at(index * 16), at(index * 16 + 8)]);
  }

  text(slot: number): string {
    const { start, length } = this.#vector(slot, 1);
    return utf8.decode(new Uint8Array(this.#view.buffer, this.#view.byteOffset + start, length));
  }

  #place(slot: number): number {
    const slots = this.#start - this.#view.getInt32(this.#start, true);
    const entry = 4 + slot * 2;
    const offset = entry < this.#view.getUint16(slots, true) ? this.#view.getUint16(slots + entry, true) : 0;
    return offset && this.#start + offset;
  }

  #vector(slot: number, itemBytes: number) {
    const place = this.#place(slot);
    if (!place) return { start: 0, length: 0 };
    const start = place + this.#view.getUint32(place, true) + 4;
    const length = this.#view.getUint32(start - 4, true);
    if (start + length * itemBytes > this.#view.byteLength) throw new Error('its description is cut off');
    return { start, length };
  }
}
