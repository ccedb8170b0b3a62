import { appendFileSync } from 'node:fs';

/** @param {unknown} _context @param {[file: string, n: number]} argument */
export function mark(_context, [file, n]) {
  appendFileSync(file, `${n}\n`);
  return [n, process.pid, process.ppid];
}
