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
  exit: () => process.exit(3),
  readReactive: () => shared(),
};

export default dashboard({
  tasks,
  setup: ({ state }) => void (state.setupPid = process.pid),
  server: () => ({}),
});
