import { EventEmitter } from 'node:events';
import { rm } from 'node:fs/promises';
import { createServer, type IncomingMessage } from 'node:http';
import { isIPv6 } from 'node:net';
import { join } from 'node:path';
import { pino } from 'pino';
import { Server as SocketServer } from 'socket.io';
import { SOCKET_PATH } from '../../protocol/browser-messages.ts';
import { startLocalWorker } from '../compute/local-worker.ts';
import { Spares } from '../compute/spares.ts';
import { realClock } from '../reactive/index.ts';
import { SessionRegistry } from '../session/session-registry.ts';
import { sessionWorkerOptions } from '../session/worker-options.ts';
import { listen } from './listen.ts';
import { loadApp } from './load-app.ts';
import { startNextPages } from './pages.ts';
import { claimRunDirectory } from './run-directory.ts';
import { serveConnection } from './socket-connection.ts';

export interface ServerOptions {
  root: string;
  host: string;
  port: number;
  development: boolean;
}

export interface RunningServer {
  url: string;
  /** Waits for running tasks up to the drain limit, or until `hurry` is aborted. */
  close(hurry: AbortSignal): Promise<void>;
}

export async function startServer({ root, host, port, development }: ServerOptions): Promise<RunningServer> {
  // Listening comes first, so that a port in use is reported before any slow step.
  const http = createServer((_request, response) =>
    response.writeHead(503, { 'retry-after': '1' }).end('Starting\n'),
  );
  const boundPort = await listen(http, host, port);

  const runDirectory = claimRunDirectory(join(root, '.kirari'));
  const { config, dashboards } = await loadApp(root, join(runDirectory, 'modules'));
  const log = pino({ level: config.logLevel, base: undefined, timestamp: pino.stdTimeFunctions.isoTime });
  // A stray timer or promise in one dashboard's code must not take every other session down with it.
  process.on('uncaughtException', (err) => log.error({ err }, 'uncaught error'));
  process.on('unhandledRejection', (err) => log.error({ err }, 'unhandled rejection'));
  const workerOptions = sessionWorkerOptions(config, development);
  const spares = new Spares(
    (signal, warm) => startLocalWorker({ ...workerOptions, warm }, signal),
    config.workers.spares,
  );
  const [pages] = await Promise.all([startNextPages(root, host, development), spares.fill()]);
  const registry = new SessionRegistry({
    config,
    development,
    log,
    events: new EventEmitter(),
    clock: realClock,
    workers: spares.take,
    scratchDirectory: join(runDirectory, 'sessions'),
  });

  // Like Next, socket.io gets a server that never listens, so that every request passes the one handler below.
  const socketRequests = createServer();
  const socketPath = pages.basePath + SOCKET_PATH;
  const io = new SocketServer(socketRequests, {
    path: socketPath,
    serveClient: false,
    maxHttpBufferSize: config.limits.messageBytes,
  });
  io.on('connection', (socket) =>
    serveConnection(
      socket,
      { address: socket.handshake.address },
      { registry, dashboards, limits: config.limits, log },
    ),
  );
  const isForSocket = (request: IncomingMessage) => request.url?.startsWith(`${socketPath}/`);

  let draining = false;
  http.removeAllListeners('request');
  http.on('request', (request, response) => {
    if (request.url === '/healthz')
      response
        .writeHead(draining ? 503 : 200, { 'content-type': 'text/plain' })
        .end(draining ? 'stopping\n' : 'ok\n');
    else if (isForSocket(request)) socketRequests.emit('request', request, response);
    else void pages.handleRequest(request, response);
  });
  http.on('upgrade', (request, socket, head) => {
    if (isForSocket(request)) socketRequests.emit('upgrade', request, socket, head);
    else pages.handleUpgrade(request, socket, head);
  });

  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${boundPort}${pages.basePath}`,
    async close(hurry) {
      draining = true;
      log.info('stopping');
      const deadline = new AbortController();
      setTimeout(() => deadline.abort(), hurry.aborted ? 0 : config.limits.drainMs).unref();
      hurry.addEventListener('abort', () => deadline.abort());
      await Promise.all([registry.close(deadline.signal), spares.close()]);
      http.close();
      io.engine.close();
      http.closeAllConnections();
      await pages.close();
      await rm(runDirectory, { recursive: true, force: true });
    },
  };
}
