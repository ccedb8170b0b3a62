import { expect, test } from 'vitest';
import { shownColumns } from './column-formats.ts';
import { tabSeparated } from './copy-text.ts';
import { filterText, parseFilter } from './parse-filter.ts';

const formatted = (format, cell) =>
  shownColumns([{ name: 'a', kind: 'text' }], { a: { locale: 'en-GB', ...format } })[0].text(cell);

test('a number format loses no digit of a decimal or a large integer', () => {
  expect(formatted({ number: {} }, '12345678901234567890.5')).toBe('12,345,678,901,234,567,890.5');
  expect(formatted({ number: {} }, 9007199254740993n)).toBe('9,007,199,254,740,993');
});

test('a time zone moves only values that have one', () => {
  const date = { dateStyle: 'short', timeStyle: 'short', timeZone: 'Asia/Tokyo' };
  expect(formatted({ date }, '2024-03-01 23:30:00')).toBe('01/03/2024, 23:30');
  expect(formatted({ date }, '2024-03-01 23:30:00Z')).toBe('02/03/2024, 08:30');
  expect(formatted({ date }, '2024-02-30')).toBe('2024-02-30');
});

test('copied text cannot start a formula or a new cell', () => {
  expect(tabSeparated([[' @a', 'b\t=1', '"=1"', null, '-1.50']])).toBe(`' @a\t"b\t=1"\t"""=1"""\t\t-1.50`);
});

test.each([
  ['5', 'integer', ['= 5']],
  ['-1.5 .. 2', 'float', ['>= -1.5', '<= 2']],
  ['..2', 'float', ['<= 2']],
  ['..', 'float', undefined],
  ['five', 'float', undefined],
  ['> 2024-03-01T09:00', 'timestamp', ['> 2024-03-01 09:00']],
  ['2024-01..2024-03', 'text', ['>= 2024-01', '<= 2024-03']],
  ['2024-01', 'text', ['contains 2024-01']],
  ['<b>', 'text', ['contains <b>']],
])('the filter %s on %s', (typed, kind, expected) => {
  const terms = parseFilter(typed, kind);
  expect(terms?.map(({ operator, value }) => `${operator} ${value}`)).toEqual(expected);
  if (terms) expect(parseFilter(filterText(terms), kind)).toEqual(terms);
});
