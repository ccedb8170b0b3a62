import { execFile, execFileSync } from 'node:child_process';
import { chownSync, mkdirSync } from 'node:fs';
import { promisify } from 'node:util';

/**
 * Makes a private folder for a database server, and says whom to run it as: PostgreSQL refuses to run as root.
 * @param {string} folder
 */
export function serverAccount(folder) {
  mkdirSync(folder, { mode: 0o700 });
  /** @param {string} flag */
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  const account = process.getuid?.() === 0 ? { uid: id('-u'), gid: id('-g') } : undefined;
  if (account) chownSync(folder, account.uid, account.gid);
  return {
    account,
    /** @type {(program: string, args: string[], input?: string) => Promise<unknown>} */
    run(program, args, input = '') {
      const running = promisify(execFile)(program, args, { ...account, cwd: folder });
      running.child.stdin?.on('error', () => {}).end(input);
      return running;
    },
  };
}
