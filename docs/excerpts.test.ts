import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
const read = (file) => readFileSync(file, 'utf8');
// Prettier lays an excerpt out anew, since it has more room than its source had.
const bare = (code) => code.replace(/[\s;,]/g, '');

const pages = ['README.md', ...filesIn('docs', /\.md$/)];
const compiled = ['docs/examples', 'app', 'template']
  .flatMap((folder) => filesIn(folder, /\.tsx?$/))
  .concat('kirari.config.ts')
  .map((file) => bare(read(file)));

test.each(pages)('every TypeScript example in %s is an excerpt of a compiled file', (page) => {
  const examples = [...read(page).matchAll(/^```tsx?\n([^]*?)^```/gm)].map(([, code]) => code);
  expect(examples.filter((code) => !compiled.some((source) => source.includes(bare(code))))).toEqual([]);
});

test.each(pages)('every relative link in %s leads to a file', (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});
