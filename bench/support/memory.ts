import { readFileSync } from 'node:fs';

/** A process's proportional share of the memory that it uses (PSS), in MB. Linux only. */
export function pssMegabytes(pid: number): number {
  return Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1]) / 1024;
}
