import { setTimeout as sleep } from 'node:timers/promises';
import { dashboard, reactiveVal, SafeError, sql } from 'kirari';

export const countTo = (n) =>
  sql`WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < ${n}) SELECT n FROM c`;
export const ENDLESS = sql`WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT count(*) FROM c`;

const shared = reactiveVal(1);

/** The tasks that session tests run. Each test brings its own inputs and server(). */
export const tasks = {
  echo: (_context, value) => value,
  pid: () => process.pid,
  slowEcho: ({ signal }, value) => sleep(30, value, { signal }),
  wait: ({ signal, progress }) => {
    progress(0.5, 'half way');
    return sleep(600_000, undefined, { signal });
  },
  failOn: (_context, value) => {
    if (value === 'bad') throw new RangeError('secret detail');
    return value;
  },
  failSafely: () => {
    throw new SafeError('Pick a smaller range.');
  },
  endless: ({ db, progress }) => {
    progress(undefined, 'started');
    return db.query(ENDLESS);
  },
  count: ({ db }, n) => db.streamArrow(countTo(n)),
  sql: ({ db }, text) => db.query(text),
  execute: ({ db }, text) => db.execute(text),
  calls: ({ state }) => (state.calls = (state.calls ?? 0) + 1),
  setupPid: ({ state }) => state.setupPid,
  user: ({ user }) => user,
  env: (_context, name) => process.env[name] ?? null,
  text: (_context, length) => 'x'.repeat(length),
  /** Dies on the first `deaths` calls, which a table of the session's own counts. */
  async dieAtFirst({ db }, deaths) {
    await db.execute('CREATE TABLE IF NOT EXISTS calls (n)');
    await db.execute('INSERT INTO calls VALUES (1)');
    const [{ calls }] = await db.query('SELECT count(*) AS calls FROM calls');
    if (calls <= deaths) process.kill(process.pid, 'SIGKILL');
    return calls;
  },
  async hoard(_context, kind) {
    const kept = [];
    while (kept.length < 100) {
      kept.push(kind === 'native' ? Buffer.alloc(8e6, 1) : Array.from({ length: 1e6 }, Math.random));
      await sleep(20);
    }
  },
  exit: () => process.exit(3),
  readReactive: () => shared(),
};

export default dashboard({
  tasks,
  setup: ({ state }) => void (state.setupPid = process.pid),
  server: () => ({}),
});
