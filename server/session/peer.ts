import type { ServerEvents } from '../../protocol/browser-messages.ts';

/** The page at the other end of one connection. */
export interface Peer {
  emit<Event extends keyof ServerEvents>(event: Event, ...payload: Parameters<ServerEvents[Event]>): void;
  close(): void;
}
