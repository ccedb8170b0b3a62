import { NUMERIC_TEXT_KEY } from '../../protocol/ipc-chunk.ts';
import type { Cell, Column, ColumnKind } from './rows.ts';

export type CellReader = (row: number) => Cell;

export interface DecodedBatch {
  rowCount: number;
  readers: CellReader[];
}

export interface DecodedStream {
  columns: Column[];
  batches: DecodedBatch[];
}

export interface Reading {
  kind: ColumnKind;
  /** Called only for rows that are not null. */
  read: CellReader;
}

// Arrow's own decoder drops a leading U+FEFF from each value.
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

const SHORT_TEXT = 64;

/** A call to the decoder costs more than building a short ASCII string does, which tells when sorting. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > SHORT_TEXT) return utf8.decode(bytes.subarray(start, end));
  const codes = new Array<number>(end - start);
  for (let at = start; at < end; at++) {
    if (bytes[at]! > 127) return utf8.decode(bytes.subarray(start, end));
    codes[at - start] = bytes[at]!;
  }
  return String.fromCharCode(...codes);
}

export function narrowed(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

export function unscaledDecimal(words: Uint32Array, row: number, stride: number): bigint {
  let value = 0n;
  for (let word = stride - 1; word >= 0; word--) value = (value << 32n) | BigInt(words[row * stride + word]!);
  return BigInt.asIntN(stride * 32, value);
}

export function columnOf(field: { name: string; metadata: Map<string, string> }, kind: ColumnKind): Column {
  return {
    name: field.metadata.get('kirari:name') ?? field.name,
    kind: field.metadata.has(NUMERIC_TEXT_KEY) ? 'decimal' : kind,
  };
}
