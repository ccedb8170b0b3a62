import { churn } from '../server/compute/remote/test-support/churn.ts';
import type { Measurement } from './measurement.ts';

export default async function measure(): Promise<Measurement[]> {
  const rows: Measurement[] = [];
  for (const count of [6000, 60_000]) {
    const { seconds, workers, exactlyOnce, processesLeft } = await churn(count);
    const name = `${count.toLocaleString('en')} tasks over wss://`;
    rows.push(
      { name: `${name}, on ${workers} processes`, ours: seconds, unit: 's', target: 'no hang', met: true },
      {
        name: `${name}, run and answered exactly once`,
        ours: exactlyOnce,
        unit: 'tasks',
        target: 'all',
        met: exactlyOnce === count,
      },
      {
        name: `${name}, left over`,
        ours: processesLeft,
        unit: 'processes',
        target: 'none',
        met: !processesLeft,
      },
    );
  }
  return rows;
}
