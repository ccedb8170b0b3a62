import mysql from 'mysql2/promise';
import pg from 'pg';
import { serviceVariable } from '../../../scripts/services/for-tests.js';

export type ServerEngine = 'postgres' | 'mysql';

const serverUrl = (engine: ServerEngine) =>
  serviceVariable(engine, `KIRARI_TEST_${engine.toUpperCase()}_URL`);

/** Runs a statement on a connection of its own, with none of Kirari's code in between. */
export async function askServer(engine: ServerEngine, text: string): Promise<Record<string, unknown>[]> {
  if (engine === 'mysql') {
    const connection = await mysql.createConnection(serverUrl(engine));
    const [rows] = await connection.query<mysql.RowDataPacket[]>(text).finally(() => connection.end());
    return rows;
  }
  const client = new pg.Client(serverUrl(engine));
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** Resolves to the new database's URL. */
export async function createDatabase(engine: ServerEngine, name: string): Promise<string> {
  await askServer(engine, `CREATE DATABASE ${name}`);
  return new URL(`/${name}`, serverUrl(engine)).href;
}

export async function dropDatabase(engine: ServerEngine, name: string) {
  if (engine === 'mysql') {
    const users = `SELECT id FROM information_schema.processlist WHERE db = '${name}'`;
    // A connection may end by itself in the meantime.
    for (const { id } of await askServer(engine, users))
      await askServer(engine, `KILL ${id}`).catch(() => {});
  }
  await askServer(engine, `DROP DATABASE IF EXISTS ${name} ${engine === 'postgres' ? 'WITH (FORCE)' : ''}`);
}
