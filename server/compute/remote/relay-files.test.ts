import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { testDirectory } from '../test-support/compiled.ts';
import { RelayFiles } from './relay-files.ts';

const folder = testDirectory();

test("a session's scratch file is used where its folder exists, and a private one elsewhere", () => {
  const files = new RelayFiles();
  onTestFinished(() => files.remove());
  files.install({ hash: 'a', code: '', folder, packages: [], optionalPackages: ['absent-and-optional'] });
  const scratchFor = (scratchFile) =>
    files.localise({ module: 'a', database: { url: 'sqlite:x.db', scratchFile } }).database.scratchFile;
  expect(scratchFor(join(folder, 'scratch.db'))).toBe(join(folder, 'scratch.db'));
  const own = dirname(scratchFor(join(folder, 'elsewhere', 'scratch.db')));
  expect(existsSync(own)).toBe(true);
  files.removeScratch();
  expect(existsSync(own)).toBe(false);
});
