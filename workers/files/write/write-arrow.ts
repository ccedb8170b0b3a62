import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pumpIpc, type IpcSource } from '../../../protocol/ipc-chunk.ts';
import { widenBatch } from '../../arrow/collect.ts';
import type { ByteSink } from './byte-sink.ts';

/** A message begins with a mark and its length. The end of a stream is those eight bytes alone. */
const PREFIX_BYTES = 8;
const schemaLength = (stream: Uint8Array) =>
  PREFIX_BYTES + new DataView(stream.buffer, stream.byteOffset).getInt32(4, true);

/** It has no name from the start, so not even a killed process leaves it behind. */
function openSpool(): number {
  const path = join(tmpdir(), `kirari-${randomUUID()}.arrows`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

/**
 * Writes one Arrow IPC stream with one schema. A column may widen in the very last row, so the result waits in a
 * temporary file until the query has ended.
 */
export async function writeArrow(source: IpcSource, write: ByteSink): Promise<void> {
  const spool = openSpool();
  try {
    const lengths: number[] = [];
    let last: Uint8Array = new Uint8Array();
    await source[pumpIpc](({ bytes }) => {
      writeFileSync(spool, bytes);
      lengths.push(bytes.length);
      last = bytes;
    });

    const arrow = await import('apache-arrow');
    const { schema } = arrow.tableFromIPC(last);
    const header = last.subarray(0, schemaLength(last));
    write(header);
    let position = 0;
    for (const length of lengths) {
      let chunk: Uint8Array = new Uint8Array(length);
      position += readSync(spool, chunk, 0, length, position);
      if (Buffer.compare(chunk.subarray(0, header.length), header) !== 0) {
        const batches = arrow.tableFromIPC(chunk).batches.map((batch) => widenBatch(arrow, batch, schema));
        chunk = arrow.tableToIPC(new arrow.Table(schema, batches), 'stream');
      }
      write(chunk.subarray(schemaLength(chunk), -PREFIX_BYTES));
    }
    write(last.subarray(-PREFIX_BYTES));
  } finally {
    closeSync(spool);
  }
}
