import type { Cell, ColumnType } from '../../arrow/column-types.ts';
import type { SqlValue } from '../sql.ts';

export function toParameter(value: SqlValue): Cell {
  // The addon binds every number as REAL, which a TEXT column would store as "666.0".
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(value as boolean | number);
  return value instanceof Date ? value.toISOString() : value;
}

export function toRowValue(cell: Cell): Cell {
  if (typeof cell === 'bigint') return Number.isSafeInteger(Number(cell)) ? Number(cell) : cell;
  return cell instanceof Uint8Array ? new Uint8Array(cell.buffer, cell.byteOffset, cell.length) : cell;
}

/** SQLite's own rules of affinity, except that dates are expected as text. */
export function typeDeclaredAs(declaration: string | null): ColumnType {
  if (!declaration || /^ANY$/i.test(declaration)) return 'null';
  if (/INT|BOOL/i.test(declaration)) return 'int32';
  if (/CHAR|CLOB|TEXT|DATE|TIME/i.test(declaration)) return 'text';
  return /BLOB/i.test(declaration) ? 'binary' : 'float64';
}
