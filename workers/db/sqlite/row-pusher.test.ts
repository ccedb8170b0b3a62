import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellKinds, seeded } from '../../arrow/test-support/chunks.ts';
import { RowPusher } from './row-pusher.ts';

function tableOf(rows) {
  const database = new Sqlite(':memory:');
  database.exec(`
    CREATE TABLE t (i INTEGER, r REAL, s TEXT COLLATE NOCASE, x);
    CREATE INDEX by_s ON t (s);
    CREATE VIEW mixed AS SELECT r AS v FROM t UNION ALL SELECT i FROM t;
  `);
  for (const row of rows) database.prepare('INSERT INTO t VALUES (?, ?, ?, ?)').run(...row);
  const pusher = new RowPusher(database);
  const prepare = (text) => database.prepare(text).raw().safeIntegers();
  return {
    wraps: (text) => pusher.wrap(prepare(text)) !== undefined,
    iterate: (text, parameters = []) => [...prepare(text).iterate(...parameters)],
    push(text, parameters = []) {
      const pushed = [];
      pusher.push(prepare(text), parameters, (row) => pushed.push(row));
      return pushed;
    },
  };
}

const cell = fc.oneof(...cellKinds, fc.constantFrom('a', 'A', '1', 1n, 1));
const rows = fc.array(fc.tuple(cell, cell, cell, cell), { maxLength: 12 });
const expression = fc.constantFrom(
  ...[
    'i',
    'r',
    's',
    'x',
    '*',
    'i AS same',
    's AS same',
    'i + 1',
    'NULL',
    `'; -- )'`,
    'r AS "/*"',
    'x AS [union]',
  ],
  ...['CAST(x AS REAL)', 'row_number() OVER (ORDER BY r)', '(SELECT max(x) FROM t)', 'json_quote(typeof(x))'],
);
const select = fc
  .tuple(
    fc.constantFrom('SELECT', 'select distinct'),
    fc.array(expression, { minLength: 1, maxLength: 4 }),
    fc.constantFrom(
      'FROM t',
      'FROM (SELECT * FROM t ORDER BY r DESC)',
      'FROM t LEFT JOIN mixed ON v = i',
      'FROM (SELECT i, r, s, x FROM t UNION ALL SELECT r, i, x, s FROM t)',
    ),
    fc.constantFrom('', 'WHERE i > 0', `WHERE s >= 'a'`, 'WHERE 0'),
    fc.constantFrom('', '', 'GROUP BY s'),
    fc.constantFrom('', 'ORDER BY 1', 'ORDER BY s DESC, r', 'ORDER BY x NULLS LAST'),
    fc.constantFrom('', 'LIMIT 3', 'LIMIT 5 OFFSET 2'),
  )
  .map((clauses) => clauses.join(' '));
const query = fc
  .tuple(
    fc.constantFrom('', '-- why; (\n', '/* a */ ; '),
    fc.oneof(
      select,
      select.map((inner) => `WITH q AS (${inner}) SELECT * FROM q ORDER BY 1 DESC`),
      select.map((inner) => `WITH q AS MATERIALIZED (${inner}) SELECT * FROM q`),
      fc.constantFrom(
        'SELECT * FROM mixed',
        'SELECT v FROM mixed ORDER BY v',
        'SELECT count(*), max(r) FROM t',
      ),
    ),
    fc.constantFrom('', ';', ' ;; \n', ` -- it's done`, '; /* open', '; -- a\n/* b */'),
  )
  .map((pieces) => pieces.join(''));

test('a wrapped query gives the rows that iterating gives, in their order', () => {
  fc.assert(
    fc.property(rows, query, (rows, query) => {
      const table = tableOf(rows);
      expect(table.wraps(query)).toBe(true);
      expect(table.push(query)).toEqual(table.iterate(query));
    }),
    { ...seeded, numRuns: 1000 },
  );
});

const sample = Array.from({ length: 50 }, (_, n) => [2n ** 53n + BigInt(n), n / 2, `s${n % 7}`, null]);

test.each([
  'PRAGMA table_info(t)',
  'EXPLAIN QUERY PLAN SELECT * FROM t',
  `INSERT INTO t (s) VALUES ('new') RETURNING rowid, s`,
  'WITH old AS (SELECT 3) DELETE FROM t WHERE r < (SELECT * FROM old) RETURNING i',
  'SELECT r FROM t UNION ALL SELECT i FROM t',
  `VALUES (1.5), ('a')`,
  `SELECT ${Array(1500).fill('r').join()} FROM t LIMIT 2`,
])('what cannot be wrapped is iterated: %#', (query) => {
  const table = tableOf(sample);
  expect(table.wraps(query)).toBe(false);
  expect(table.push(query)).toEqual(tableOf(sample).iterate(query));
});

test('parameters and wide rows pass through the wrapper', () => {
  const table = tableOf(sample);
  const query = `SELECT ?, ${Array(500).fill('i').join()} FROM t WHERE r > ? LIMIT ?`;
  expect(table.wraps(query)).toBe(true);
  expect(table.push(query, ['a', 3, 2n])).toEqual(table.iterate(query, ['a', 3, 2n]));
});

test('a random value is drawn once for each row', () => {
  const pushed = tableOf(sample).push('SELECT random() AS n FROM t ORDER BY n').flat();
  expect(new Set(pushed).size).toBe(sample.length);
  expect(pushed).toEqual(pushed.toSorted((a, b) => Number(a - b)));
});
