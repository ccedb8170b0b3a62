import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { installDebianPackages } from './debian.js';

export const NO_NGINX =
  'THE PROXY TESTS DID NOT RUN: nginx is neither on the PATH nor in /usr/sbin. Install it, and run the tests again.';

export function findNginx() {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders.map((folder) => join(folder, 'nginx')).find((path) => existsSync(path));
}

/** The proxy tests report it themselves when this does not succeed. */
export async function tryInstallingNginx() {
  if (findNginx()) return;
  console.log('Trying to install nginx for the proxy tests.');
  await installDebianPackages(['nginx-light']);
}
