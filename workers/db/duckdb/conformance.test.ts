import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { conformance } from '../test-support/conformance.ts';

const folder = mkdtempSync(join(tmpdir(), 'kirari-duckdb-suite-'));
afterAll(() => rmSync(folder, { recursive: true }));
let files = 0;

conformance('DuckDB', async () => `duckdb:${join(folder, `suite${++files}.duckdb`)}`);
