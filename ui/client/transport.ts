import { Manager } from 'socket.io-client';
import { SOCKET_PATH } from '../../protocol/browser-messages.ts';

export const RETRY_MS = 500;
const CONNECT_TIMEOUT_MS = 8000;

// Next replaces this expression with the app's `basePath` when it builds the page.
export const BASE_PATH = process.env.__NEXT_ROUTER_BASEPATH ?? '';

const newManager = () =>
  new Manager(location.origin, {
    path: BASE_PATH + SOCKET_PATH,
    transports: ['websocket', 'polling'],
    tryAllTransports: true,
    autoConnect: false,
    // Until a session has it, so that a connection that nobody takes ends when the server closes it.
    reconnection: false,
    reconnectionDelay: RETRY_MS,
    timeout: CONNECT_TIMEOUT_MS,
  });

// A session in the server's HTML is about to hydrate, and the handshake can run meanwhile. It takes no worker.
let early = globalThis.document?.querySelector('.k-session') ? newManager().open() : undefined;

/** A connection for one session alone. It may be open already. */
export function takeTransport(): Manager {
  const manager = early ?? newManager();
  early = undefined;
  return manager.reconnection(true);
}
