import { existsSync } from 'node:fs';
import { succeeds } from './run.js';

/**
 * Installs packages where that needs no password: as root on Debian or one of its relatives.
 * @param {string[]} names
 */
export async function installDebianPackages(names) {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return false;
  process.env.DEBIAN_FRONTEND = 'noninteractive';
  await succeeds('apt-get', ['update', '-qq']);
  return succeeds('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names]);
}
