import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** A folder for this server process alone. Those of servers that were killed are cleared on the way. */
export function claimRunDirectory(parent: string): string {
  mkdirSync(parent, { recursive: true });
  for (const name of readdirSync(parent)) {
    const pid = Number(/^server-(\d+)$/.exec(name)?.[1]);
    if (pid && (pid === process.pid || !isRunning(pid)))
      rmSync(join(parent, name), { recursive: true, force: true });
  }
  const directory = join(parent, `server-${process.pid}`);
  mkdirSync(directory, { mode: 0o700 });
  return directory;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
