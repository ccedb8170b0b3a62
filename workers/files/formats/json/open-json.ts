import type { Cell, CellBatch } from '../../cell-grid.ts';
import type { OpenFormat } from '../../file-format.ts';
import { MAX_COLUMNS, openGrid } from '../../grid/open-grid.ts';
import { decodeText } from '../../text/decode-text.ts';
import { detectEncoding } from '../../text/detect-encoding.ts';
import { naming } from '../file-errors.ts';
import { brokenJson, eachMember, findLayout, jsonRecords, type JsonKind } from './records.ts';

const ISO_DATE = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d[\d:.]*(Z|[+-][\d:]+)?)?$/;

/** A string stays text even if it spells a number or NA. JSON has no dates, so ISO ones are looked for. */
function cellOf(kind: JsonKind, value: string, missing?: readonly string[]): Cell {
  if (kind === 'null' || missing?.includes(value)) return null;
  if (kind === 'boolean') return value === 'true';
  return kind === 'number' || ISO_DATE.test(value) ? value : { type: 'text', value };
}

export const openJson: OpenFormat = async (file, options) => {
  const { encoding, notes } = await detectEncoding(file, options);
  const isLines = options.format ? options.format === 'jsonl' : /^(jsonl|ndjson)$/.test(file.extension);
  const text = () => decodeText(file, encoding);
  const layout = await (isLines ? undefined : findLayout(text()))?.catch((error) => {
    throw naming(file, error);
  });
  const columns = new Map<string, number>();

  async function* batches(): AsyncGenerator<CellBatch> {
    try {
      for await (const records of jsonRecords(text(), layout)) {
        const rows = records.map((record) => {
          const row = Array<Cell>(columns.size).fill(null);
          eachMember(record, (key, kind, value) => {
            if (!columns.has(key) && columns.set(key, columns.size).size > MAX_COLUMNS)
              throw brokenJson(
                record.line,
                `the rows have over ${MAX_COLUMNS} keys, and each would be a column.`,
              );
            row[columns.get(key)!] = cellOf(kind, value, options.na);
          });
          return row;
        });
        if (rows.length > 0) yield { rows, lines: records.map(({ line }) => line) };
      }
    } catch (error) {
      throw naming(file, error);
    }
  }

  // A key may first appear in the last row, so the columns take a pass of their own.
  for (const pass = batches(); !(await pass.next()).done;);
  if (columns.size === 0) throw file.error('it has no object with a key, so there are no columns to read.');

  const grid = { batches, unit: 'line', names: [...columns.keys()], pointIsDecimal: true };
  if (layout?.key !== undefined) notes.push(`Only the rows under "${layout.key}" are read.`);
  return openGrid(file, grid, { ...options, decimal: '.' }, { detected: { encoding }, notes });
};
