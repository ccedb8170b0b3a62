import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { runOrExit } from './run.js';

export async function ensureInstalled() {
  if (matchesLockFile() && sqliteLoads()) return;
  console.log('Installing packages. If SQLite has to be compiled, this takes a minute or two.');
  await runOrExit('npm', ['ci', '--include=dev', '--no-audit', '--no-fund']);
}

/** npm writes its own record last, so an interrupted install has none. */
function matchesLockFile() {
  /** @type {(file: string) => Record<string, { version?: string, optional?: boolean }>} */
  const packagesIn = (file) => JSON.parse(readFileSync(file, 'utf8')).packages;
  try {
    const installed = packagesIn('node_modules/.package-lock.json');
    return Object.entries(packagesIn('package-lock.json')).every(
      ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
    );
  } catch {
    return false;
  }
}

/** The addon is missing after `--ignore-scripts`, and does not fit after a change of Node version. */
function sqliteLoads() {
  return spawnSync(process.execPath, ['-e', "require('better-sqlite3')(':memory:')"]).status === 0;
}
