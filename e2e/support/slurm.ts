import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

export const slurm = (command: string, ...args: string[]) =>
  execFileSync(command, args, { encoding: 'utf8' });

/** The ids of the waiting and running jobs that a launcher with this `jobName` submitted. */
export function queuedJobs(jobName: string): string[] {
  const rows = slurm('squeue', '--noheader', '--format=%i %j').split('\n');
  return rows.filter((row) => row.includes(` ${jobName}-`)).map((row) => row.split(' ')[0]);
}

/** The job whose step daemon is an ancestor of this process. */
export function jobOf(pid: number): string | undefined {
  if (pid <= 1) return undefined;
  const id = /^slurmstepd: \[(\d+)\./.exec(readFileSync(`/proc/${pid}/cmdline`, 'utf8'))?.[1];
  return id ?? jobOf(Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]));
}
