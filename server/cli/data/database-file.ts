import { resolve } from 'node:path';

/** For the engines whose database is a file. */
export function databaseFileOf(url: string): { scheme: string; path: string } | undefined {
  const [, scheme, path] = /^(sqlite|duckdb):(.+)$/s.exec(url) ?? [];
  return scheme && path && path !== ':memory:' ? { scheme, path: resolve(path) } : undefined;
}
