import { expect, test } from 'vitest';
import { UsageHistory } from './usage-history.ts';

const worker = (pid, cpuPercent = 0, megabytes = 50) => ({
  pid,
  usage: { cpuPercent, memoryBytes: megabytes * 1024 ** 2 },
});

test('it holds five minutes and the last fifty workers to go, however many came', () => {
  const history = new UsageHistory();
  for (let step = 1; step <= 1000; step++) history.record([worker(0), worker(step)], step * 2000);
  expect(history.pointsOf(0)).toHaveLength(150);
  expect(history.pids).toEqual([0, ...Array.from({ length: 51 }, (_, index) => 950 + index)]);
  history.record([], 1150 * 2000);
  expect(history.pids).toEqual([]);
});

test('the busiest include both the hungriest for CPU and for memory', () => {
  const history = new UsageHistory();
  history.record([worker(1, 5), worker(2, 0, 900), worker(3, 99), { pid: 4, usage: undefined }], 0);
  expect(history.busiest(2)).toEqual([2, 3]);
});
