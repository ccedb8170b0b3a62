import type { ServerEvents } from '../../protocol/browser-messages.ts';

/** The page at the other end of one connection. */
export interface Peer {
  emit<Event extends keyof ServerEvents>(event: Event, ...payload: Parameters<ServerEvents[Event]>): void;
  close(): void;
  /** The page is not taking what it is sent, so no more should be sent for now. */
  readonly congested: boolean;
}
