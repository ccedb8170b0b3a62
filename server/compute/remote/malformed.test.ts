import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { encodeFrame } from '../../../protocol/frames.ts';
import { onlinePids } from '../test-support/open-pool.ts';
import { FROM_RELAY, TO_RELAY, VERSION, VERSION_HEADER } from './messages.ts';
import { block, openRemote } from './test-support/open-remote.ts';
import { startRelay } from './test-support/relays.ts';

const token = 'a-token-for-these-tests';
const seed = 20261220;
const frame = (message) => Buffer.concat(encodeFrame(message));

/** Messages with the right fields and any values, the wrong fields, and plain noise. */
function nonsense(shapes) {
  const anything = fc.jsonValue({ maxDepth: 2 });
  const typed = { string: fc.string(), number: fc.integer(), boolean: fc.boolean(), object: fc.object() };
  const messages = Object.entries(shapes).map(([type, shape]) => {
    const fields = Object.entries(shape).filter(([name]) => name !== 'buffers');
    return fc.record({
      ...Object.fromEntries(fields.map(([name, kind]) => [name, fc.oneof(typed[kind], anything)])),
      cause: anything,
      type: fc.constant(type),
    });
  });
  const unknown = fc.record({ type: fc.constantFrom('__proto__', 'constructor', 'fatal', '') });
  const piece = fc.oneof(...[...messages, unknown].map((message) => message.map(frame)), fc.uint8Array());
  return fc.array(piece, { minLength: 1, maxLength: 5 });
}

function fakeRelay(url, bearer, version = VERSION) {
  const headers = { authorization: `Bearer ${bearer}`, [VERSION_HEADER]: version };
  return new WebSocket(url, { headers }).on('error', () => {});
}

async function fakePool(options = {}) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0, ...options });
  await once(server, 'listening');
  onTestFinished(() => server.close());
  const relay = startRelay(`ws://127.0.0.1:${server.address().port}`, { KIRARI_WORKER_TOKEN: token });
  return { server, relay };
}

test("a worker's malformed messages cost its own task and nothing else", async () => {
  const pool = await openRemote({ url: 'ws://127.0.0.1:0', token });
  const bystander = await block(pool);
  await fc.assert(
    fc.asyncProperty(nonsense(FROM_RELAY), async (pieces) => {
      const socket = fakeRelay(pool.url, token);
      for (const answer of [{ type: 'started', pid: 1 }, { type: 'ready' }]) {
        await once(socket, 'message');
        socket.send(frame(answer));
      }
      const outcome = pool.run('square', 2).catch((error) => error.code);
      const [run] = await once(socket, 'message');
      const { id } = JSON.parse(run.subarray(8));
      // Half of them name the running task, so that they are not simply passed over.
      for (const piece of pieces) socket.send(aimedAt(id, piece));
      socket.close();
      expect(await outcome).toBeOneOf(['worker-died', 'invalid', undefined]);
      await expect.poll(() => onlinePids(pool), { interval: 2 }).toEqual([bystander.pid]);
    }),
    { seed, numRuns: 80 },
  );
});

function aimedAt(id, piece) {
  try {
    const message = JSON.parse(Buffer.from(piece).subarray(8));
    return message.id % 2 ? piece : frame({ ...message, id });
  } catch {
    return piece;
  }
}

test("a pool's malformed messages leave a relay dialling, with nothing left over", async () => {
  const { server, relay } = await fakePool();
  const start = frame({ type: 'start', heartbeatMs: 5000, options: {} });
  for (const [index, pieces] of fc.sample(nonsense(TO_RELAY), { seed, numRuns: 24 }).entries()) {
    const [socket] = await once(server, 'connection');
    if (index % 4 === 0) {
      socket.send(start);
      await once(socket, 'message');
    }
    for (const piece of pieces) socket.send(piece);
    socket.close();
  }
  const [socket] = await once(server, 'connection');
  socket.send(start);
  expect(String((await once(socket, 'message'))[0])).toContain('"started"');
  expect(relay.said).toContain('sent a message that could not be handled');
  relay.child.kill();
  expect([await relay.code, readdirSync(relay.folder)]).toEqual([0, []]);
});

test('another version is named on both sides', async () => {
  const launch = async ({ url, env }) => {
    const socket = fakeRelay(url, env.KIRARI_WORKER_TOKEN, '0.0.1 (protocol 0)');
    return { stop: async () => socket.terminate() };
  };
  await expect(openRemote({ url: 'ws://127.0.0.1:0', launcher: { launch } })).rejects.toThrow(
    `runs Kirari 0.0.1 (protocol 0), and its pool ${VERSION}`,
  );
  const { relay } = await fakePool({
    verifyClient: (_request, answer) => answer(false, 409, 'Conflict', { [VERSION_HEADER]: '9.0.0' }),
  });
  expect([await relay.code, relay.said]).toEqual([
    1,
    expect.stringContaining(`runs Kirari 9.0.0, and this worker ${VERSION}`),
  ]);
});
