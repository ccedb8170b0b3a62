import { join } from 'node:path';
import { extendedTask, input, query, sql } from 'kirari';
import { connect } from 'kirari/db';
import { expect, test } from 'vitest';
import { testDirectory } from '../compute/test-support/compiled.ts';
import { openSession } from '../session/test-support/open-session.ts';
import { ResultCache } from './result-cache.ts';

const directory = testDirectory();

/** Every output differs at each real run, so an equal one came from the cache. */
async function open(settings = {}, cache = true) {
  let task, execute;
  const opened = openSession(
    {
      inputs: { key: input.slider({ min: 0, max: 9 }) },
      server({ input, tasks }) {
        [task, execute] = [extendedTask(tasks.sql, { cache }), extendedTask(tasks.execute)];
        return {
          table: query(() => sql`SELECT random() % 1000000000, ${input.key()} FROM shared LIMIT 1`, {
            cache,
          }),
          value: task.result,
          executed: execute.status,
        };
      },
    },
    settings,
  );
  const settled = () => expect.poll(() => opened.session.working).toBe(false);
  await settled();
  return {
    ...opened,
    async table(key = 0) {
      opened.set('key', 9);
      opened.set('key', key);
      await settled();
      return opened.column('table')[0];
    },
    async task() {
      task.invoke('SELECT random() AS n');
      await settled();
      return opened.value('value')[0].n;
    },
    async execute(text) {
      execute.invoke(text);
      await settled();
    },
  };
}

test('keys A, B, A run twice, and other sessions get the same', async () => {
  const first = await open();
  const [a, b] = [await first.table(1), await first.table(2)];
  expect(b).not.toBe(a);
  expect(await first.table(1)).toBe(a);
  const second = await open({ shared: first.shared });
  expect([await second.table(1), await second.task()]).toEqual([a, await first.task()]);
});

test("SQL is shared between users, and an author's task is not", async () => {
  const first = await open({ user: { id: 'u1' } });
  const other = await open({ user: { id: 'u2' }, shared: first.shared });
  expect(await first.table()).toBe(await other.table());
  expect(await first.task()).not.toBe(await other.task());
});

test.each(['CREATE TEMP VIEW shared AS SELECT 1', 'PRAGMA case_sensitive_like = 1'])(
  'a session that has run %s neither takes from the cache nor gives to it',
  async (statement) => {
    const own = await open();
    const other = await open({ shared: own.shared });
    await own.execute(statement);
    expect(await other.table(1)).not.toBe(await own.table(1));
    expect(await own.table(2)).not.toBe(await other.table(2));
    expect(await own.task()).not.toBe(await own.task());
  },
);

test('a result is not used once the data has changed, or past its age', async () => {
  const database = `sqlite:${join(directory, 'changing.db')}`;
  await using db = await connect(database);
  await db.writeTable('shared', [{ n: 1 }]);
  const session = await open({ config: { database } }, { maxAgeMs: 1000 });
  const first = await session.table();
  await db.appendTable('shared', [{ n: 2 }]);
  const second = await session.table();
  expect([second === first, await session.table()]).toEqual([false, second]);
  session.clock.advance(1001);
  expect(await session.table()).not.toBe(second);
});

test('the cache is bounded, and lets go of what was used longest ago', () => {
  const cache = new ResultCache(80_000);
  const put = (key, bytes) =>
    cache.set(key, { chunks: [{ bytes: new Uint8Array(bytes), rows: 1 }], value: { text: '' } }, 0);
  put('too large', 20_000);
  for (let key = 0; key < 20; key++) {
    put(String(key), 9000);
    cache.get('0', 0);
  }
  expect(['too large', '0', '1', '19'].map((key) => cache.get(key, 0) !== undefined)).toEqual([
    false,
    true,
    false,
    true,
  ]);
});
