import { randomBytes } from 'node:crypto';
import { afterAll } from 'vitest';
import { createDatabase, dropDatabase, type ServerEngine } from './server-admin.ts';

const made: { engine: ServerEngine; name: string }[] = [];

afterAll(async () => {
  for (const { engine, name } of made.splice(0)) await dropDatabase(engine, name);
}, 60_000);

/** The URL of a new, empty database, which is dropped when the test file ends. */
function freshDatabaseUrl(engine: ServerEngine): Promise<string> {
  const name = `test_${randomBytes(6).toString('hex')}`;
  made.push({ engine, name });
  return createDatabase(engine, name);
}

export const freshPostgresUrl = () => freshDatabaseUrl('postgres');
export const freshMysqlUrl = () => freshDatabaseUrl('mysql');
