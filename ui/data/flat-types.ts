// Type ids, slot numbers and defaults are those of Schema.fbs in Arrow.
import { narrowed, textOf, unscaledDecimal, type CellReader } from './cell-readers.ts';
import { dateText, decimalText, timeText, timestampText } from './exact-text.ts';
import type { FlatTable } from './flat-table.ts';
import type { ColumnKind } from './rows.ts';

export interface FlatType {
  kind: ColumnKind;
  /** Takes the column's buffers after its validity bitmap, one at each call of `next`. Null has no buffers at all. */
  reader?: (next: () => Uint8Array) => CellReader;
}

interface ArrayClass<Values> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Values;
  BYTES_PER_ELEMENT: number;
}

const DAY_MS = 86_400_000;

export const bitAt = (bits: Uint8Array, row: number) => ((bits[row >> 3]! >> (row & 7)) & 1) === 1;

function viewOf<Values>(Class: ArrayClass<Values>, { buffer, byteOffset, length }: Uint8Array): Values {
  return new Class(buffer as ArrayBuffer, byteOffset, Math.floor(length / Class.BYTES_PER_ELEMENT));
}

function fixed<Values>(
  kind: ColumnKind,
  Class: ArrayClass<Values>,
  over: (values: Values) => CellReader,
): FlatType {
  return { kind, reader: (next) => over(viewOf(Class, next())) };
}

function varying(kind: ColumnKind, over: (offsets: Int32Array, bytes: Uint8Array) => CellReader): FlatType {
  return { kind, reader: (next) => over(viewOf(Int32Array, next()), next()) };
}

/** The types that Kirari's own encoder writes. Any other gives undefined. */
export function flatTypeOf(field: FlatTable): FlatType | undefined {
  const isDictionary = field.has(4);
  if (isDictionary) return undefined;
  const details = field.table(3);
  const unit = (fallback: number) => details.number(0, 'Int16', fallback);
  switch (field.number(2, 'Uint8')) {
    case 1:
      return { kind: 'null' };
    case 2: {
      const [width, signed] = [details.number(0, 'Int32'), details.number(1, 'Uint8')];
      if (!signed || width < 32) return undefined;
      return width === 32
        ? fixed('integer', Int32Array, (values) => (row) => values[row]!)
        : fixed('integer', BigInt64Array, (values) => (row) => narrowed(values[row]!));
    }
    case 3:
      return unit(0) === 2 ? fixed('float', Float64Array, (values) => (row) => values[row]!) : undefined;
    case 4:
      return varying('binary', (offsets, bytes) => (row) => bytes.subarray(offsets[row], offsets[row + 1]));
    case 5:
      return varying('text', (offsets, bytes) => (row) => textOf(bytes, offsets[row]!, offsets[row + 1]!));
    case 6:
      return fixed('boolean', Uint8Array, (bits) => (row) => bitAt(bits, row));
    case 7: {
      const [scale, stride] = [details.number(1, 'Int32'), details.number(2, 'Int32', 128) / 32];
      return fixed(
        'decimal',
        Uint32Array,
        (words) => (row) => decimalText(unscaledDecimal(words, row, stride), scale),
      );
    }
    case 8:
      return unit(1) === 0
        ? fixed('date', Int32Array, (days) => (row) => dateText(days[row]! * DAY_MS))
        : undefined;
    case 9: {
      if (details.number(1, 'Int32', 32) !== 64) return undefined;
      const digits = unit(1) * 3;
      return fixed('time', BigInt64Array, (ticks) => (row) => timeText(ticks[row]!, digits));
    }
    case 10: {
      const [digits, zone] = [unit(0) * 3, details.text(1) && 'Z'];
      return fixed('timestamp', BigInt64Array, (ticks) => (row) => timestampText(ticks[row]!, digits) + zone);
    }
  }
  return undefined;
}
