import { cpSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildPrograms } from './lib/build-programs.js';
import { runOrExit } from './lib/run.js';

rmSync('dist', { recursive: true, force: true });
await buildPrograms();

// The components stay one file each, which keeps the 'use client' boundaries that Next reads.
await runOrExit(process.execPath, [
  createRequire(import.meta.url).resolve('typescript/bin/tsc'),
  '-p',
  'tsconfig.package.json',
]);
cpSync('ui', 'dist/ui', {
  recursive: true,
  filter: (path) => path.endsWith('.css') || statSync(path).isDirectory(),
});
