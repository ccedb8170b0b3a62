import { createRequire } from 'node:module';
import type * as Arrow from 'apache-arrow';
import { KirariError } from './errors.ts';
import { registerSerializer } from './serializers.ts';

/** Required on first use, since a process that sends no table should not pay for the library. */
function arrow(build: 'module' | 'commonjs' = 'module'): typeof Arrow {
  const require = createRequire(import.meta.url);
  const commonjs = require.resolve('apache-arrow');
  return require(build === 'module' ? commonjs.replace(/\.js$/, '.mjs') : commonjs) as typeof Arrow;
}

/** The library's two builds, and other copies of it, write each other's tables wrongly and say nothing. */
function toIpc(data: Arrow.Table | Arrow.RecordBatch): Uint8Array {
  for (const build of ['module', 'commonjs'] as const) {
    const { Table, RecordBatch, tableToIPC } = arrow(build);
    const madeBy = ({ prototype }: { prototype: object }) =>
      Object.prototype.isPrototypeOf.call(prototype, data);
    if (madeBy(Table)) return tableToIPC(data as Arrow.Table, 'stream');
    if (madeBy(RecordBatch)) return tableToIPC(new Table(data as Arrow.RecordBatch), 'stream');
  }
  throw new KirariError(
    'unsendable',
    'This Arrow table was made by a second copy of apache-arrow. Install the version that Kirari uses, and run npm dedupe.',
  );
}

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
    encode: toIpc,
    decode: (bytes) => arrow().tableFromIPC(bytes),
  });
  registerSerializer({
    name: 'arrow.RecordBatch',
    test: isArrowBatch,
    encode: toIpc,
    decode: (bytes) => arrow().tableFromIPC(bytes).batches[0]!,
  });
}
