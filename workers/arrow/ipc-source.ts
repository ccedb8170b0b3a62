import type * as Arrow from 'apache-arrow';
import { isArrowBatch, isArrowTable } from '../../protocol/arrow-serializer.ts';
import { KirariError } from '../../protocol/errors.ts';
import { isIpcSource, pumpIpc, type IpcSink, type IpcSource } from '../../protocol/ipc-chunk.ts';
import { CHUNK_GROWTH, FIRST_CHUNK_ROWS, MAX_CHUNK_BYTES } from './chunk-writer.ts';
import { ORIGINAL_NAME_KEY, uniqueNames } from './field-names.ts';

const isAsyncIterable = (value: unknown): value is AsyncIterable<unknown> =>
  typeof value === 'object' && value !== null && Symbol.asyncIterator in value;

function withUniqueNames(arrow: typeof Arrow, batch: Arrow.RecordBatch): Arrow.RecordBatch {
  const { schema, data } = batch;
  const names = uniqueNames(schema.fields.map(({ name }) => name));
  if (schema.fields.every(({ name }, index) => name === names[index])) return batch;
  const fields = schema.fields.map(({ name, nullable, metadata }, index) => {
    const kept = name === names[index] ? metadata : new Map([...metadata, [ORIGINAL_NAME_KEY, name]]);
    // The schema itself gives all fields of one name the same type; the data knows better.
    return new arrow.Field(names[index]!, data.children[index]!.type, nullable, kept);
  });
  const renamed = arrow.makeData({
    type: new arrow.Struct(fields),
    length: data.length,
    children: data.children,
  });
  return new arrow.RecordBatch(new arrow.Schema(fields, schema.metadata), renamed);
}

async function pumpBatches(values: Iterable<unknown> | AsyncIterable<unknown>, sink: IpcSink) {
  const arrow = await import('apache-arrow');
  const encode = (batch: Arrow.RecordBatch) => arrow.tableToIPC(new arrow.Table(batch), 'stream');
  let rowLimit = FIRST_CHUNK_ROWS;
  let sentRows = false;
  let empty = new arrow.Table();

  function send(batch: Arrow.RecordBatch) {
    // A slice is encoded with the schema and its whole dictionaries, which no smaller slice would shed.
    const overhead = encode(batch.slice(0, 1)).length;
    const byteLimit = MAX_CHUNK_BYTES + 2 * overhead;
    for (let start = 0; start < batch.numRows;) {
      const rows = Math.min(rowLimit, batch.numRows - start);
      const bytes = encode(batch.slice(start, start + rows));
      if (bytes.length > byteLimit && rows > 1) {
        rowLimit = Math.ceil(rows / 2);
        continue;
      }
      sink({ bytes, rows });
      sentRows = true;
      start += rows;
      if (rows === rowLimit && bytes.length * CHUNK_GROWTH <= byteLimit) rowLimit *= CHUNK_GROWTH;
    }
  }

  for await (const value of values) {
    if (!isArrowBatch(value) && !isArrowTable(value)) {
      throw new KirariError(
        'unsendable',
        'A stream returned by a task must yield Arrow record batches or tables. Return other values in an array.',
      );
    }
    if (isArrowTable(value) && value.batches.length === 0) empty = value;
    for (const batch of isArrowTable(value) ? value.batches : [value]) {
      if (batch.numRows > 0) send(withUniqueNames(arrow, batch));
      else empty = new arrow.Table(withUniqueNames(arrow, batch));
    }
  }
  if (!sentRows) sink({ bytes: arrow.tableToIPC(empty, 'stream'), rows: 0 });
}

/** A task's result as a source of chunks, if it is tabular. Any async iterable is taken to yield record batches. */
export function asIpcSource(value: unknown): IpcSource | undefined {
  if (isIpcSource(value)) return value;
  if (isArrowTable(value) || isArrowBatch(value)) return { [pumpIpc]: (sink) => pumpBatches([value], sink) };
  if (isAsyncIterable(value)) return { [pumpIpc]: (sink) => pumpBatches(value, sink) };
  return undefined;
}
