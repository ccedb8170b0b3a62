import { createRequire } from 'node:module';
import type { ClientOptions } from 'ws';
import { KirariError } from '../../../protocol/errors.ts';
import { Channel, SOCKET_OPTIONS } from './channel.ts';
import { type FromRelay, type ToRelay, VERSION, VERSION_HEADER } from './messages.ts';
import type { Credentials } from './worker-env.ts';

const HANDSHAKE_MS = 10_000;
const UNTRUSTED = /CERT|UNABLE_TO_|INVALID_CA|INVALID_PURPOSE/;

/** One try. It throws a `KirariError` for a refusal, and any other error when a later try may succeed. */
export function dial<Session>(
  url: URL,
  { token, pinned, ca }: Credentials,
  signal: AbortSignal,
  /** Called in the turn that the connection opens, before any message can arrive. */
  begin: (channel: Channel<ToRelay, FromRelay>) => Session,
): Promise<Session> {
  // Required, not imported: the ES wrapper of ws takes several times as long to load.
  const { WebSocket } = createRequire(import.meta.url)('ws') as typeof import('ws');
  // A pinned certificate is the pool's own, under whatever name it is reached.
  const trust = pinned ? { ca: pinned, checkServerIdentity: () => undefined } : { ca };
  const socket = new WebSocket(url, {
    ...SOCKET_OPTIONS,
    ...(trust as ClientOptions),
    rejectUnauthorized: true,
    handshakeTimeout: HANDSHAKE_MS,
    headers: { authorization: `Bearer ${token}`, [VERSION_HEADER]: VERSION },
  });
  const abort = () => socket.terminate();
  signal.addEventListener('abort', abort);
  return new Promise<Session>((resolve, reject) => {
    const refuse = (why: string) => reject(new KirariError('config', `The pool at ${url.origin} ${why}`));
    socket.once('open', () => resolve(begin(new Channel(socket))));
    socket.once('unexpected-response', (_request, { statusCode, headers }) => {
      if (statusCode === 401) {
        refuse(
          "refused this worker's token. Use the one from pool.workerEnv(); a launch's serves only once.",
        );
      } else if (statusCode === 409) {
        const theirs = String(headers[VERSION_HEADER]);
        refuse(`runs Kirari ${theirs}, and this worker ${VERSION}. Install the same version on both.`);
      } else reject(new Error(`HTTP status ${statusCode}`));
      socket.terminate();
    });
    socket.on('error', (error: NodeJS.ErrnoException) => {
      if (UNTRUSTED.test(error.code ?? '')) {
        refuse(
          `showed a certificate that this worker does not trust (${error.message}). ` +
            'Give the worker all of pool.workerEnv(), or name the authority with --ca.',
        );
      } else if (error.code === 'EPROTO') refuse('does not speak TLS. Check whether its address is ws://.');
      else reject(error);
    });
  }).finally(() => signal.removeEventListener('abort', abort));
}
