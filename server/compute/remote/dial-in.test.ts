import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { generate } from 'selfsigned';
import { expect, onTestFinished, test } from 'vitest';
import { freshPath, onlinePids } from '../test-support/open-pool.ts';
import { block, openRemote } from './test-support/open-remote.ts';
import { isGone, lineTo, startRelay } from './test-support/relays.ts';

const token = 'a-token-for-these-tests';

function fileOf(text) {
  const file = freshPath();
  writeFileSync(file, text);
  return file;
}

async function unusedUrl() {
  const pool = await openRemote({ n: 0, url: 'ws://127.0.0.1:0' });
  await pool.close();
  return pool.url;
}

async function expectRefusal(relay, message) {
  expect([await relay.code, relay.said]).toEqual([1, expect.stringContaining(message)]);
}

test('a worker started by hand serves on after a retirement, a crash and a lost connection', async () => {
  const pool = await openRemote({ n: 0, maxTasks: 2 });
  await pool.everywhere('remember', ['kept', 1]);
  const waiting = pool.map('pid', [0, 0, 0]);
  const line = await lineTo(pool.url);
  const relay = startRelay(line.url, pool.workerEnv());
  expect(new Set(await waiting).size).toBe(2);
  await expect(pool.run('exit')).rejects.toThrow('exited with code 7');
  const { pid, outcome } = await block(pool);
  line.drop();
  expect((await outcome).code).toBe('worker-died');
  expect(await pool.run('recall')).toMatchObject({ kept: 1 });
  expect([isGone(pid), pool.status().workers.length]).toEqual([true, 1]);
  await pool.close();
  expect([await relay.code, readdirSync(relay.folder)]).toEqual([0, []]);
});

test('a worker waits for its pool, and takes its process along when it is stopped', async () => {
  const url = await unusedUrl();
  const relay = startRelay(url, {}, '--token-file', fileOf(`${token}\n`));
  await expect.poll(() => relay.said).toContain('Trying again');
  const pool = await openRemote({ n: 0, url, token });
  const { pid, outcome } = await block(pool);
  relay.child.kill();
  expect((await outcome).message).toContain('was stopped on its host');
  expect([await relay.code, isGone(pid), onlinePids(pool)]).toEqual([0, true, []]);
});

test('a worker started by hand says why its module fails, and serves once that is mended', async () => {
  const [module, needed] = [`${freshPath()}.mjs`, freshPath()];
  const reading = `import { readFileSync } from 'node:fs'; readFileSync(${JSON.stringify(needed)});`;
  writeFileSync(module, `${reading} export const one = () => 1;`);
  const pool = await openRemote({ n: 0, module });
  const relay = startRelay(pool.url, pool.workerEnv());
  await expect.poll(() => relay.said).toContain('ENOENT');
  writeFileSync(needed, '');
  expect(await pool.run('one')).toBe(1);
});

test('a launched worker gives up on a pool that never answers', async () => {
  let request;
  const launch = async (given) => ((request = given), { async stop() {} });
  await expect(openRemote({ launcher: { launch }, launchGraceMs: 200 })).rejects.toThrow('launch grace');
  await expectRefusal(startRelay(request.url, request.env), 'Gave up after 0.2 s');
});

test('a wrong token, certificate or scheme is refused in words', async () => {
  const [pool, other] = [await openRemote({ n: 0, token }), await openRemote({ n: 0, token })];
  const plain = await openRemote({ n: 0, token, url: 'ws://127.0.0.1:0' });
  const env = pool.workerEnv();
  await Promise.all([
    expectRefusal(startRelay(pool.url, { ...env, KIRARI_WORKER_TOKEN: `${token}!` }), 'refused'),
    expectRefusal(startRelay(other.url, env), 'does not trust'),
    expectRefusal(startRelay(pool.url, { KIRARI_WORKER_TOKEN: token }), 'does not trust'),
    expectRefusal(startRelay(plain.url.replace('ws', 'wss'), env), 'does not speak TLS'),
    expectRefusal(startRelay(plain.url, env), 'Use wss://'),
    expectRefusal(startRelay(pool.url, {}), 'token is needed'),
  ]);
});

test('your own certificate is verified by its authority and its name', async () => {
  const { cert, private: key } = await generate([{ name: 'commonName', value: 'test' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
  });
  expect(await (await openRemote({ tls: { cert, key, ca: cert } })).run('square', 2)).toBe(4);
  const pool = await openRemote({ n: 0, tls: { cert, key }, advertisedUrl: 'wss://localhost:0' });
  const byNumber = pool.url.replace('localhost', '127.0.0.1');
  await expectRefusal(startRelay(byNumber, pool.workerEnv()), 'does not trust');
  await expectRefusal(startRelay(pool.url, pool.workerEnv(), '--ca', fileOf(cert)), 'does not trust');
  startRelay(byNumber, pool.workerEnv(), '--ca', fileOf(cert));
  expect(await pool.run('square', 3)).toBe(9);
});

test('idle connections are bounded, and keep no worker out', async () => {
  const pool = await openRemote({ n: 0 });
  const sockets = [];
  onTestFinished(() => sockets.forEach((socket) => socket.destroy()));
  while (sockets.length < 260) {
    sockets.push(connect(Number(new URL(pool.url).port), '127.0.0.1').on('error', () => {}));
    await once(sockets.at(-1).resume(), 'connect');
  }
  await expect.poll(() => sockets.filter((socket) => socket.destroyed).length).toBeGreaterThanOrEqual(4);
  startRelay(pool.url, pool.workerEnv());
  expect(await pool.run('square', 3)).toBe(9);
});

test.each([
  [{ url: 'http://127.0.0.1:0' }, "not a pool's address"],
  [{ url: 'wss://127.0.0.1:0?token=x' }, "not a pool's address"],
  [{ url: 'ws://127.0.0.1:0', tls: { cert: 'x', key: 'x' } }, 'no effect on ws://'],
  [{ tls: { cert: 'cert.pem', key: 'key.pem' } }, 'PEM text'],
  [{ token: 'short' }, '16 to 512'],
  [{ url: undefined, token }, 'for remote workers'],
  [{ launcher: 'slurm' }, 'not a launcher'],
])('%j is refused', async (options, message) => {
  await expect(openRemote(options)).rejects.toThrow(message);
});

test('a port in use is named', async () => {
  const { url } = await openRemote({ n: 0 });
  await expect(openRemote({ url })).rejects.toThrow(`Cannot listen on ${url} (EADDRINUSE)`);
});
