// Slot numbers and constants are those of Message.fbs and Schema.fbs in Arrow.
import { columnOf, type CellReader, type DecodedBatch, type DecodedStream } from './cell-readers.ts';
import { FlatTable } from './flat-table.ts';
import { bitAt, flatTypeOf, type FlatType } from './flat-types.ts';

const HEADER = { schema: 1, recordBatch: 3 };
const CONTINUATION = -1;
const PREFIX_BYTES = 8;

interface Message {
  type: number;
  header: FlatTable;
  body: Uint8Array;
}

function part(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (start < 0 || length < 0 || start + length > bytes.length) throw new Error('it is cut off');
  return bytes.subarray(start, start + length);
}

const dataView = ({ buffer, byteOffset, length }: Uint8Array) => new DataView(buffer, byteOffset, length);

function* messagesOf(bytes: Uint8Array): Generator<Message> {
  for (let at = 0; at < bytes.length;) {
    const prefix = dataView(part(bytes, at, PREFIX_BYTES));
    if (prefix.getInt32(0, true) !== CONTINUATION) throw new Error('it is not an Arrow stream');
    const length = prefix.getInt32(4, true);
    if (length === 0) return;
    const message = new FlatTable(dataView(part(bytes, at + PREFIX_BYTES, length)));
    const body = part(bytes, at + PREFIX_BYTES + length, message.number(3, 'BigInt64'));
    yield { type: message.number(1, 'Uint8'), header: message.table(2), body };
    at += PREFIX_BYTES + length + body.length;
  }
}

function batchOf({ header, body }: Message, types: FlatType[]): DecodedBatch {
  const counts = header.pairs(1);
  const extents = header.pairs(2);
  let taken = 0;
  const next = () => part(body, ...extents[taken++]!);
  const readers = types.map(({ reader }, column): CellReader => {
    if (!reader) return () => null;
    const validity = next();
    const read = reader(next);
    const [, nullCount] = counts[column]!;
    return nullCount === 0 ? read : (row) => (bitAt(validity, row) ? read(row) : null);
  });
  return { rowCount: header.number(0, 'BigInt64'), readers };
}

/** Opens an Arrow IPC stream in aligned memory without copying its values, unless it needs apache-arrow. */
export function decodeFlat(bytes: Uint8Array): DecodedStream | undefined {
  const [schema, ...rest] = messagesOf(bytes);
  if (schema?.type !== HEADER.schema) throw new Error('it has no schema');
  const fields = schema.header.tables(1);
  const types = fields.map(flatTypeOf);
  const isPlainBatch = ({ type, header }: Message) => type === HEADER.recordBatch && !header.has(3); // compression
  if (!types.every((type) => type !== undefined) || !rest.every(isPlainBatch)) return undefined;
  return {
    columns: fields.map((field, index) => {
      const metadata = new Map(field.tables(6).map((note) => [note.text(0), note.text(1)]));
      return columnOf({ name: field.text(0), metadata }, types[index]!.kind);
    }),
    batches: rest.map((message) => batchOf(message, types)),
  };
}
