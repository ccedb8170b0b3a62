import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { KirariError } from '../../protocol/errors.ts';

export function build(root: string): void {
  const next = createRequire(resolve(root, 'package.json')).resolve('next/dist/bin/next');
  const { status } = spawnSync(process.execPath, [next, 'build'], { cwd: root, stdio: 'inherit' });
  if (status !== 0)
    throw new KirariError('config', 'The pages could not be built. The reason is printed above.');
}
