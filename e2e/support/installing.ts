import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

// Those of the npm that runs these tests would point a child npm back at the checkout.
const ownVariables = Object.entries(process.env).filter(
  ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|NODE_TEST)/i.test(name),
);

/** Gives what the command printed, and fails with that if it fails. */
export async function run(cwd: string, command: string, args: string[], env = {}) {
  const options = { cwd, env: { ...Object.fromEntries(ownVariables), ...env }, maxBuffer: 1e8 };
  const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** A git repository of the checkout as it is now, uncommitted changes included. */
export async function snapshotCheckout(folder: string) {
  const files = (
    await run('.', 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])
  ).split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const args of [
    ['init', '-q'],
    ['add', '-A'],
    [...identity, 'commit', '-qm', 'Snapshot'],
  ])
    await run(folder, 'git', args);
}

/** Offers the SQLite addon that the checkout has as a prebuilt binary, so that each install need not compile it again. */
export async function prebuiltSqlite(folder: string) {
  const from = 'node_modules/better-sqlite3';
  const { version } = JSON.parse(readFileSync(`${from}/package.json`, 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  mkdirSync(folder, { recursive: true });
  await run(from, 'tar', ['-czf', join(folder, name), 'build/Release/better_sqlite3.node']);
  return {
    npm_config_better_sqlite3_local_prebuilds: folder,
    'npm_config_better-sqlite3_local_prebuilds': folder,
  };
}

export function emptyProject(folder: string) {
  mkdirSync(folder);
  const allowScripts = { 'better-sqlite3': true, esbuild: true, kirari: true };
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ private: true, type: 'module', allowScripts }),
  );
  return folder;
}
