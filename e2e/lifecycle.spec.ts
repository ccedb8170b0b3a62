import { openLab } from './support/lab.ts';
import { childrenOf, isAlive, workersOf } from './support/processes.ts';
import { startServer } from './support/server-process.ts';
import { expect, test } from './support/test.ts';

test('a worker comes from the spares, goes with its session, and is never given to another', async ({
  serve,
  newVisitor,
}) => {
  const server = await serve({ limits: { reloadGraceMs: 200 } });
  const spares = workersOf(server.pid);
  const first = await openLab(await newVisitor(), server);
  const pid = await first.pid();
  expect(spares).toContain(pid);

  await first.runEndless();
  await first.page.close();
  await expect.poll(() => isAlive(pid)).toBe(false);
  await expect.poll(() => workersOf(server.pid)).toHaveLength(spares.length);
  const second = await openLab(await newVisitor(), server);
  expect(await second.pid()).not.toBe(pid);
});

for (const signal of ['SIGTERM', 'SIGINT', 'SIGKILL'] as const) {
  test(`no process is left after ${signal}, even one inside an endless query`, async ({ serve, page }) => {
    const server = await serve({ limits: { drainMs: 500 } });
    const lab = await openLab(page, server);
    await lab.runEndless();
    const children = childrenOf(server.pid);
    expect(children).toContain(await lab.pid());

    expect(await server.stop(signal)).toBe(signal === 'SIGKILL' ? null : 0);
    await expect.poll(() => children.filter(isAlive), { timeout: 5000 }).toEqual([]);
  });
}

test('a port in use is a clear error and a non-zero exit', async ({ examples }) => {
  await expect(startServer({ port: examples.port })).rejects.toThrow(
    `exited with code 1:\nkirari: Port ${examples.port} on 127.0.0.1 is already in use.`,
  );
});

test('a bad config names the field', async ({ serve }) => {
  await expect(serve({ limits: { resultBytes: -1 } })).rejects.toThrow('limits.resultBytes');
});

test('/healthz answers once the server is ready', async ({ examples, request }) => {
  expect((await request.get(`${examples.url}/healthz`)).status()).toBe(200);
});

test('a config file that is not there is a clear error', async ({ serve }) => {
  await expect(serve({}, { env: { KIRARI_CONFIG: 'nowhere.ts' } })).rejects.toThrow(
    /no config file at .*nowhere/,
  );
});
