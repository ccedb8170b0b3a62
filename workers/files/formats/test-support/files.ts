import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { withFile } from '../../open-file.ts';

export const folder = mkdtempSync(join(tmpdir(), 'kirari-formats-'));
afterAll(() => rmSync(folder, { recursive: true }));

export function saved(name: string, contents: string | Uint8Array) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

export async function read(name: string, contents: string | Uint8Array, options = {}) {
  const { result: rows, report } = await withFile(saved(name, contents), options, async (source) => {
    const all = [];
    for await (const batch of source.batches()) for (const row of batch) all.push(row);
    return all;
  });
  return { ...report, rows, types: Object.fromEntries(report.columns.map(({ name, type }) => [name, type])) };
}
