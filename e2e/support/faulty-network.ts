import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import type { ServerProcess } from './server-process.ts';

/** A TCP relay in front of a server, which a test can cut. */
export async function faultyNetwork(server: ServerProcess) {
  const sockets = new Set<Socket>();
  let isDown = false;
  let bytesUntilCut = Infinity;

  function cut() {
    isDown = true;
    bytesUntilCut = Infinity;
    for (const socket of sockets) socket.destroy();
  }

  const relay = createServer((browser) => {
    if (isDown) return void browser.destroy();
    const upstream = connect(server.port, '127.0.0.1');
    for (const [from, to] of [
      [browser, upstream],
      [upstream, browser],
    ]) {
      sockets.add(from);
      from.pipe(to);
      from.on('error', () => {}).on('close', () => (sockets.delete(from), to.end()));
    }
    upstream.on('data', (data) => (bytesUntilCut -= data.length) < 0 && cut());
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  relay.unref();

  return {
    url: server.url.replace(`:${server.port}`, `:${(relay.address() as { port: number }).port}`),
    cut,
    cutAfter: (bytes: number) => void (bytesUntilCut = bytes),
    restore: () => void (isDown = false),
  };
}
