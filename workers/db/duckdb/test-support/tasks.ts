import { openSessionDatabase } from '../../session-database.ts';

export const query = ({ db }, text) => db.query(text);
export const pid = () => process.pid;
export const die = () => process.kill(process.pid, 'SIGKILL');

/** Through a connection such as a read-only session's worker has. */
export async function asSession({ state }, { url, scratchFile, text }) {
  state.db ??= await openSessionDatabase(url, { writable: false, scratchFile });
  return state.db.query(text);
}
