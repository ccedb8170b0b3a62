import type { Logger } from 'pino';
import type { Socket } from 'socket.io';
import type { z } from 'zod';
import { PROTOCOL_VERSION } from '../../protocol/browser-messages.ts';
import type { Peer } from '../session/peer.ts';
import type { SessionRegistry } from '../session/session-registry.ts';
import type { LoadedDashboard } from '../session/session.ts';
import { eventSchemas, helloSchema } from './browser-schemas.ts';
import { findDashboard } from './load-app.ts';

export interface ConnectionServices {
  registry: SessionRegistry;
  dashboards: LoadedDashboard[];
  log: Logger;
}

/** Checks what one socket says, and hands it to its session. Nothing that a page sends may throw out of here. */
export function serveConnection(socket: Socket, { registry, dashboards, log }: ConnectionServices): void {
  const peer: Peer = {
    emit: (event, ...payload) => void socket.emit(event, ...payload),
    // Closing the transport, not just the namespace, is what tells the page that it may reconnect.
    close: () => void socket.conn.close(),
  };
  const refuse = (message: string) => {
    peer.emit('ended', { message });
    peer.close();
  };
  const guarded = <Result>(step: () => Result): Result | undefined => {
    try {
      return step();
    } catch (err) {
      log.error({ err }, 'connection failed');
      refuse('The server hit an error. Its log has the details.');
    }
  };

  const { data: hello } = helloSchema.safeParse(socket.handshake.auth);
  if (hello?.protocol !== PROTOCOL_VERSION) return refuse('This page is from another version. Reload it.');
  const loaded = findDashboard(dashboards, hello.dashboard);
  if (!loaded)
    return refuse(`There is no dashboard at ${hello.dashboard}. Put a dashboard.ts beside the page.`);
  const session = guarded(() => registry.connect(peer, hello, loaded));
  if (!session) return;

  function on<Event extends keyof typeof eventSchemas>(
    event: Event,
    handle: (message: z.output<(typeof eventSchemas)[Event]>) => void,
  ): void {
    socket.on(event as string, (payload: unknown) => {
      if (!session?.isAttachedTo(peer)) return;
      const parsed = eventSchemas[event].safeParse(payload);
      if (parsed.success) guarded(() => handle(parsed.data as never));
      else log.warn({ session: session.id, event }, 'malformed message ignored');
    });
  }
  on('input', ({ seq, id, value }) => session.setInput(seq, id, value));
  on('press', ({ seq, id }) => session.press(seq, id));
  on('cancel', ({ id }) => session.cancel(id));
  on('visible', ({ outputs }) => session.setVisible(outputs));
  on('ack', ({ result, count }) => session.acknowledge(result, count));
  // A page that is closed or reloaded disconnects on purpose; every other reason is a fault on the way.
  socket.on('disconnect', (reason) =>
    registry.disconnect(session, peer, reason === 'client namespace disconnect'),
  );
}
