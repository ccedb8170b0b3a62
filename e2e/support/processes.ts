import { execFileSync, spawnSync } from 'node:child_process';

/** A zombie counts as gone: it is dead, and only waits for a parent to collect it. */
export function isAlive(pid: number): boolean {
  const state = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim();
  return state !== '' && !state.startsWith('Z');
}

/** The pids of a process's children whose command line holds `program`. */
export function childrenOf(parent: number, program = ''): number[] {
  return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => /^\s*(\d+)\s+(\d+)\s+(.*)/.exec(line))
    .filter((match) => Number(match?.[2]) === parent && match?.[3]?.includes(program))
    .map((match) => Number(match?.[1]));
}

export const workersOf = (server: number) => childrenOf(server, 'worker.js');
