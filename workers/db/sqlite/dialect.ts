import type { DataType } from '../data-types.ts';
import type { Dialect } from '../driver.ts';
import { toParameter } from './values.ts';

const hex = (bytes: Uint8Array) => `x'${Buffer.from(bytes).toString('hex')}'`;

export const dialect: Dialect = {
  engine: 'sqlite',
  quoteName: (name) => `"${name.replaceAll('"', '""')}"`,
  placeholder: () => '?',
  literal(value) {
    const cell = toParameter(value);
    if (cell === null) return 'NULL';
    if (cell instanceof Uint8Array) return hex(cell);
    if (typeof cell === 'string') {
      // A NUL character would end the statement.
      return cell.includes('\0')
        ? `CAST(${hex(Buffer.from(cell))} AS TEXT)`
        : `'${cell.replaceAll("'", "''")}'`;
    }
    const digits = String(cell).replace('Infinity', '9e999');
    // After a minus sign, a second one would start a comment.
    return cell < 0 ? `(${digits})` : digits;
  },
  // The word TEXT in its type keeps SQLite from turning a decimal into a float.
  sqlType: (type) => (type === 'float' ? 'REAL' : type.toUpperCase().replace('DECIMAL', 'DECIMAL_TEXT')),
};

const DECLARATIONS: [RegExp, DataType][] = [
  [/^BOOL/i, 'boolean'],
  [/BIGINT|INT8/i, 'bigint'],
  [/INT/i, 'integer'],
  [/^TIMESTAMP(TZ| WITH TIME)/i, 'timestamptz'],
  [/^(TIMESTAMP|DATETIME)/i, 'timestamp'],
  [/^DATE$/i, 'date'],
  [/^TIME$/i, 'time'],
  [/CHAR|CLOB|TEXT/i, 'text'],
  [/BLOB/i, 'blob'],
];

export function dataTypeDeclaredAs(declaration: string | null): DataType | null {
  if (!declaration || /^ANY$/i.test(declaration)) return null;
  const [, precision, scale] = /^DECIMAL_TEXT\((\d+), ?(\d+)\)$/i.exec(declaration) ?? [];
  if (precision) return `decimal(${Number(precision)},${Number(scale)})`;
  return DECLARATIONS.find(([pattern]) => pattern.test(declaration))?.[1] ?? 'float';
}
