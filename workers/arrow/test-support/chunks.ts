import { tableFromIPC } from 'apache-arrow';
import fc from 'fast-check';
import { pumpIpc } from '../../../protocol/ipc-chunk.ts';

export const seeded = { seed: 20010101, numRuns: 200 };

export async function chunksOf(source) {
  const chunks = [];
  await source[pumpIpc]((chunk) => chunks.push(chunk));
  return chunks;
}

/** Reads each chunk alone, as the browser does. */
export const tablesOf = async (source) => (await chunksOf(source)).map(({ bytes }) => tableFromIPC(bytes));

export const typesOf = (table) => table.schema.fields.map(({ type }) => String(type));

export const columnsOf = (table) => table.schema.fields.map((_, index) => [...table.getChildAt(index)]);

export const cellKinds = [
  fc.constant(null),
  fc.bigInt(-(2n ** 31n) - 1n, 2n ** 31n),
  fc.bigInt(-(2n ** 53n) - 1n, 2n ** 53n + 1n),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  fc.double({ noNaN: true }),
  fc.string({ maxLength: 50, size: 'max' }),
  // apache-arrow's reader drops a leading byte-order mark.
  fc.string({ unit: 'binary' }).filter((text) => !text.startsWith('\ufeff')),
  fc.uint8Array(),
];
