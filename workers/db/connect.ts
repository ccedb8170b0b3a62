import { connectionOver, type Connection } from './connection.ts';
import { openDriver } from './engines.ts';

export interface ConnectOptions {
  /** Refuse every write. The database must exist already. */
  readOnly?: boolean;
}

/** Opens a `sqlite:`, `postgres://`, `mysql://` or `duckdb:` URL. A database file is created if need be. */
export async function connect(url: string, { readOnly = false }: ConnectOptions = {}): Promise<Connection> {
  return connectionOver(await openDriver(url, { readOnly }));
}
