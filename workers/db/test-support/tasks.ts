export const query = ({ db }, text) => db.query(text);

/** Reads, yields to the other workers, and only then writes. */
export async function increment({ db }, ownSql) {
  await (ownSql ? db.execute('BEGIN') : db.begin());
  const [{ n }] = await db.query('SELECT n FROM counter');
  await new Promise((resolve) => setTimeout(resolve, 1));
  await db.execute('UPDATE counter SET n = ?', [n + 1]);
  await db.commit();
  await db.writeTable('log', [{ n }], { append: true });
}

export async function leaveMess({ db, signal, progress }, ending) {
  await db.begin();
  await db.execute('UPDATE counter SET n = 99');
  await db.send('SELECT * FROM counter');
  if (ending === 'fail') throw new Error('gave up');
  progress(0);
  await new Promise((resolve) => signal.addEventListener('abort', resolve));
}

export async function prepare({ db, state }) {
  state.db = db;
  await db.writeTable('prepared', [{ n: 1 }], { temporary: true });
}

export const countCalls = ({ state }) => (state.calls = (state.calls ?? 0) + 1);
export const readPrepared = ({ state }) => state.db.readTable('prepared');
export const disconnect = ({ db }) => db.close();
