import { expect, onTestFinished, test } from 'vitest';
import { RemoteWorkers } from './remote-workers.ts';

test("a link carries its process's usage, though no log asks for it", async () => {
  const remote = await RemoteWorkers.open({ name: 'usage' });
  onTestFinished(() => remote.close());
  const link = await remote.start({}, new AbortController().signal);
  await expect.poll(() => link.usage?.memoryBytes ?? 0).toBeGreaterThan(1e6);
  link.kill('was tested');
  expect((await link.exited).reason).toBe('was tested');
});
