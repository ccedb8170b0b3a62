import { connectionOver, type Connection } from './connection.ts';
import { sqliteDriver } from './sqlite/driver.ts';
import { openSqlite, sqliteFileOf } from './sqlite/open.ts';

export interface ConnectOptions {
  /** Refuse every write. The database must exist already. */
  readOnly?: boolean;
}

/** Opens `sqlite:path/to/file.db`, creating it if need be, or `sqlite::memory:`. */
export async function connect(url: string, { readOnly = false }: ConnectOptions = {}): Promise<Connection> {
  const database = openSqlite(sqliteFileOf(url), { readOnly, mustExist: readOnly });
  const readOnlyRemedy = readOnly ? 'Connect without `readOnly` to change it.' : undefined;
  return connectionOver(sqliteDriver(database, { readOnlyRemedy }));
}
