import type { Cell, CellBatch } from '../../cell-grid.ts';
import type { OpenFormat } from '../../file-format.ts';
import type { InputFile } from '../../input-file.ts';
import { openGrid } from '../../grid/open-grid.ts';
import type { ReadOptions } from '../../read-options.ts';
import { naming, refuseGzip } from '../file-errors.ts';
import { openArchive } from './archive.ts';
import type { SheetCell } from './number-formats.ts';
import { sheetRows } from './sheet-rows.ts';
import { readWorkbook, type Sheet } from './workbook.ts';

const listed = (sheets: Sheet[]) => sheets.map(({ name }) => JSON.stringify(name)).join(', ');

/** People type numbers, dates and NA into text cells, so text is understood as it is in a CSV file. */
function cellOf(cell: SheetCell | undefined): Cell {
  if (!cell) return null;
  const { kind, text } = cell;
  if (kind === 'text') return text;
  if (kind === 'boolean') return text === 'true';
  if (kind !== 'number') return { type: kind, value: text };
  return /^-?\d{16,18}$/.test(text) ? BigInt(text) : Number(text);
}

function namedSheet(file: InputFile, sheets: Sheet[], wanted: string | number): Sheet {
  const byName = sheets.find(
    ({ name }) => typeof wanted === 'string' && name.toLowerCase() === wanted.toLowerCase(),
  );
  const sheet = byName ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  throw file.error(`it has no sheet "${wanted}". Set the option sheet to one of ${listed(sheets)}.`, 'usage');
}

async function chooseSheet(file: InputFile, { sheet: wanted }: ReadOptions) {
  const archive = await openArchive(file.path);
  try {
    const workbook = await readWorkbook(archive);
    if (wanted !== undefined) return { workbook, sheet: namedSheet(file, workbook.sheets, wanted) };
    for (const sheet of workbook.sheets.toSorted((a, b) => Number(a.hidden) - Number(b.hidden))) {
      for await (const { rows } of sheetRows(archive, workbook, sheet))
        if (rows.length > 0) return { workbook, sheet };
    }
    throw file.error('all its sheets are empty.');
  } finally {
    archive.close();
  }
}

export const openXlsx: OpenFormat = async (file, options) => {
  const head = await file.head(2);
  if (head[0] === 0xd0 && head[1] === 0xcf) {
    throw file.error(
      'it is an old .xls workbook, or has a password. Open it and save it as .xlsx, with no password.',
    );
  }
  refuseGzip(file, 'a workbook');
  const { workbook, sheet } = await chooseSheet(file, options).catch((error) => {
    throw naming(file, error);
  });

  async function* batches(): AsyncGenerator<CellBatch> {
    const archive = await openArchive(file.path);
    try {
      for await (const { rows, share } of sheetRows(archive, workbook, sheet)) {
        file.throwIfCancelled();
        file.bytesRead = Math.round(share * file.size);
        if (rows.length === 0) continue;
        yield {
          rows: rows.map(({ cells }) => Array.from(cells, cellOf)),
          lines: rows.map(({ number }) => number),
        };
      }
    } catch (error) {
      throw naming(file, error);
    } finally {
      archive.close();
    }
  }

  const others = workbook.sheets.filter((other) => other !== sheet);
  return openGrid(file, { batches, unit: 'row', sparse: true }, options, {
    detected: { sheet: sheet.name },
    notes:
      others.length > 0
        ? [`Other sheets were not read: ${listed(others)}. Set the option sheet to read one.`]
        : [],
  });
};
