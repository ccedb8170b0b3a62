import { createRequire } from 'node:module';
import type * as Arrow from 'apache-arrow';
import { registerSerializer } from './serializers.ts';

// Required on first use, since a process that sends no table should not pay for the library.
const arrow = () => createRequire(import.meta.url)('apache-arrow') as typeof Arrow;

// apache-arrow marks its classes with registered symbols, so they can be told without loading it.
const marked = (className: string) => (value: unknown) =>
  typeof value === 'object' && value !== null && Symbol.for(`apache-arrow/${className}`) in value;
export const isArrowTable = marked('Table') as (value: unknown) => value is Arrow.Table;
export const isArrowBatch = marked('RecordBatch') as (value: unknown) => value is Arrow.RecordBatch;

/** Lets Arrow tables and batches cross between Node processes at any depth, with their types. */
export function registerArrowSerializers(): void {
  registerSerializer({
    name: 'arrow.Table',
    test: isArrowTable,
    encode: (table: Arrow.Table) => arrow().tableToIPC(table, 'stream'),
    decode: (bytes) => arrow().tableFromIPC(bytes),
  });
  registerSerializer({
    name: 'arrow.RecordBatch',
    test: isArrowBatch,
    encode: (batch: Arrow.RecordBatch) => arrow().tableToIPC(new (arrow().Table)(batch), 'stream'),
    decode: (bytes) => arrow().tableFromIPC(bytes).batches[0]!,
  });
}
