import { appendFileSync } from 'node:fs';
import { waitForFile } from '../../test-support/tasks.ts';

export * from '../../test-support/tasks.ts';

export const environment = () => ({ ...process.env });

export async function shout(context, { go, tally, megabytes }) {
  appendFileSync(tally, '');
  context.progress(0);
  await waitForFile(context, go);
  for (let written = 0; written < megabytes; written++) {
    await new Promise((resolve) => process.stdout.write('x'.repeat(1e6), resolve));
    appendFileSync(tally, '.');
  }
  return 'done';
}

export function recordAndSpin({ progress }, file) {
  appendFileSync(file, 'ran\n');
  progress(0);
  for (;;);
}
