import { readdirSync } from 'node:fs';
import { ensureBrowser } from './lib/browser.js';
import { prepareCheckout } from './lib/prepare-checkout.js';
import { succeeds } from './lib/run.js';

await prepareCheckout();
await ensureBrowser();

const known = readdirSync('bench')
  .filter((file) => file.endsWith('.bench.ts'))
  .map((file) => file.replace('.bench.ts', ''));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = chosen.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark named "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(1);
}

const { build } = await import('esbuild');
for (const name of chosen) {
  const outfile = `.kirari/bench/${name}.mjs`;
  await build({
    stdin: {
      contents: `import { report } from './report.ts'; import measure from './${name}.bench.ts'; report(await measure());`,
      resolveDir: 'bench',
    },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    external: ['kirari', 'kirari/*'],
  });
  console.log(`\n${name}`);
  // A process for each, so that one's garbage is not the next one's time.
  if (!(await succeeds(process.execPath, ['--expose-gc', outfile]))) process.exitCode = 1;
}
