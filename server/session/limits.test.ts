import { query, sql } from 'kirari';
import { expect, test, vi } from 'vitest';
import { openSession } from './test-support/open-session.ts';
import { countTo } from './test-support/workshop.ts';

const MEGABYTE = 1024 ** 2;

/** Runs one call as the output `first`, with `after` queued behind it to show that the session goes on. */
function run(build, { options = {}, ...settings } = {}) {
  const opened = openSession(
    {
      server: ({ tasks }) => ({
        first: query(() => build(tasks), options),
        after: query(() => tasks.echo('ok')),
      }),
    },
    settings,
  );
  const failsWith = async (text) => {
    await expect.poll(() => opened.content('first').message).toContain(text);
    await expect.poll(() => opened.value('after')).toBe('ok');
  };
  return { ...opened, failsWith };
}
const limited = (limits) => ({ config: { limits } });

test("the task time limit stops a query, whatever the task's own timeout", async () => {
  await run((tasks) => tasks.endless(), {
    ...limited({ taskMs: 300 }),
    options: { timeoutMs: 1e6 },
  }).failsWith('time limit of 0.3 s');
});

test.each(['heap', 'native'])('a worker that hoards %s memory is replaced', async (kind) => {
  await run((tasks) => tasks.hoard(kind), limited({ workerMemoryBytes: 150 * MEGABYTE })).failsWith(
    'out of memory',
  );
});

test("a session's own tables stop at the disk limit", async () => {
  const fill = sql`CREATE TABLE big AS ${countTo(1e6)}`;
  await run(() => fill, limited({ scratchBytes: MEGABYTE })).failsWith('limit of 1 MB');
});

test("a query's temporary files stop at the disk limit", async () => {
  const sort = sql`SELECT n, randomblob(100) AS b FROM (${countTo(2e7)}) ORDER BY b`;
  await run(() => sort, limited({ scratchBytes: 4 * MEGABYTE })).failsWith('4 MB of temporary files');
});

test('kept results stop at the disk limit, with a notice', async () => {
  const { page } = run(() => countTo(2e6), limited({ scratchBytes: MEGABYTE }));
  await expect.poll(() => page.result('first')?.end?.message).toContain('disk limit of 1 MB');
});

test('a value past the result limit fails', async () => {
  await run((tasks) => tasks.text(5000), limited({ resultBytes: 2048 })).failsWith('size limit of 2 kB');
});

test('a task whose worker dies is not run again', async () => {
  await run((tasks) => tasks.dieAtFirst(1)).failsWith('killed by SIGKILL');
});

test('a repeatable task is run again, once, and finds its tables', async () => {
  const options = { repeatable: true };
  const { value } = run((tasks) => tasks.dieAtFirst(1), { options });
  await expect.poll(() => value('first')).toBe(2);
  await run((tasks) => tasks.dieAtFirst(2), { options }).failsWith('killed by SIGKILL');
});

test('a worker that cannot start gives a message, and is tried again ever more slowly', async () => {
  const { content, logs } = run((tasks) => tasks.pid(), { config: { database: 'sqlite:missing.db' } });
  await expect.poll(() => content('first').message).toContain('could not start');
  await expect.poll(() => logs.length).toBeGreaterThanOrEqual(4);
  expect(logs[0].err.message).toContain('missing.db does not exist');
  expect(logs.slice(0, 4).map(({ retryMs }) => retryMs)).toEqual([250, 500, 1000, 2000]);
});

test('workers get only the environment variables that are named', async () => {
  vi.stubEnv('SIGNING_KEY', 'secret').stubEnv('REGION', 'north');
  const config = { workers: { env: ['REGION'] } };
  const [secret, named] = ['SIGNING_KEY', 'REGION'].map((name) =>
    run((tasks) => tasks.env(name), { config }),
  );
  await expect.poll(() => [secret.value('first'), named.value('first')]).toEqual([null, 'north']);
});

test('the user reaches server() and tasks, and may choose the database', async () => {
  const user = { id: 'u1', team: 'north' };
  const database = vi.fn(() => 'sqlite::memory:');
  const { value } = openSession(
    { database, server: ({ user, tasks }) => ({ inServer: () => user, inTask: query(() => tasks.user()) }) },
    { user },
  );
  await expect.poll(() => [value('inServer'), value('inTask')]).toEqual([user, user]);
  expect(database).toHaveBeenCalledWith(user);
});
