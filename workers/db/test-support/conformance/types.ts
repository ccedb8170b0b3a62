import { expect, test } from 'vitest';
import { AWKWARD_TEXT, storedType, storedValue } from './samples.ts';

const SAMPLES = {
  boolean: [true, false],
  integer: [-(2 ** 31), 0, 2 ** 31 - 1],
  bigint: [-(2n ** 63n), 7, 2n ** 53n + 1n, 2n ** 63n - 1n],
  float: [0.1, -1e300, 3, 1 / 3],
  'decimal(30,10)': ['12345678901234567890.0123456789', '-0.1000000000'],
  text: AWKWARD_TEXT,
  blob: [new Uint8Array(), Uint8Array.of(0, 39, 92, 255)],
  date: ['1899-12-31', '1969-12-31', '2040-02-29'],
  time: ['00:00:00', '23:59:59.123456'],
  timestamp: ['1899-12-31T23:59:59', '1969-12-31T23:59:59.999999', '2040-02-29T00:00:00'],
  timestamptz: [
    '1901-12-31T23:59:59Z',
    '1969-12-31T23:59:59.999999Z',
    '2037-02-28T00:00:00.5Z',
    '1899-01-01T00:00:00Z',
    '2040-02-29T00:00:00Z',
  ],
};

export function typeChecks(fresh) {
  test.each(Object.entries(SAMPLES))('%s survives writing, appending and copying', async (type, samples) => {
    const { db } = await fresh();
    const values = [null, ...samples, null];
    const source = {
      columns: [
        { name: 'n', type: 'integer' },
        { name: 'a', type },
      ],
      batches: () => [values.map((a, n) => [n, a])],
    };
    const read = async (table) => (await db.query(`SELECT a FROM ${table} ORDER BY n`)).map(({ a }) => a);
    await db.writeTable('written', source);
    for (const table of ['appended', 'copied']) await db.createTable(table, { n: 'integer', a: type });
    await db.appendTable(
      'appended',
      values.map((a, n) => ({ a, n })),
    );
    await db.appendTable('copied', db.streamArrow('SELECT * FROM written'));
    for (const table of ['written', 'appended', 'copied'])
      expect(await read(table), table).toStrictEqual(values.map((value) => storedValue(db, type, value)));
    expect((await db.columnInfo('SELECT a FROM written'))[0].type).toBe(storedType(db, type));
  });

  test('inferred types mix in one table, and bound values equal stored ones', async () => {
    const { db } = await fresh();
    const row = {
      a: 1,
      b: 0.1,
      c: true,
      d: `'"\\\n`,
      e: Uint8Array.of(0, 255),
      f: 2n ** 53n + 1n,
      g: new Date(10_000),
    };
    await db.writeTable('t', [{}, row]);
    for (const [name, value] of Object.entries(row)) {
      expect(await db.query(`SELECT * FROM t WHERE ${name} = ?`, [value]), name).toEqual([
        {
          ...row,
          c: storedValue(db, 'boolean', true),
          g: storedValue(db, 'timestamptz', '1970-01-01T00:00:10Z'),
        },
      ]);
    }
    await db.writeTable('days', [{ day: '2001-01-31', span: '01:30:00' }], {
      types: { day: 'date', span: 'time' },
    });
    expect(
      await db.query('SELECT * FROM days WHERE day = ? AND span = ?', ['2001-01-31', '01:30:00']),
    ).toHaveLength(1);
    expect(await db.execute('UPDATE t SET a = ? WHERE a = 1', [null])).toBe(1);
  });

  test('the bigint option chooses how 64-bit integers come back', async () => {
    const { db, another } = await fresh();
    const long = 2n ** 53n + 1n;
    await db.writeTable('t', [{ a: long, b: 1n, c: 1 }]);
    const modes = { auto: [long, 1], bigint: [long, 1n], number: [2 ** 53, 1], string: [String(long), '1'] };
    for (const [bigint, [a, b]] of Object.entries(modes)) {
      expect(await (await another({ bigint })).readTable('t')).toEqual([{ a, b, c: 1 }]);
    }
  });
}
