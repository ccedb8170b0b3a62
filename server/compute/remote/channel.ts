import type { WebSocket } from 'ws';
import { messageOf } from '../../../protocol/errors.ts';
import { encodeFrame, FrameReader } from '../../../protocol/frames.ts';

export const DEFAULT_HEARTBEAT_MS = 5000;
const MISSED_HEARTBEATS = 4;

/** Frames are cut into pieces of this size, so that a long one on a slow line is not taken for silence. */
const PIECE_BYTES = 64 * 1024;
const CONGESTED_BYTES = 1024 ** 2;
const GOODBYE_CODE = 4000;
const GOODBYE_WAIT_MS = 1000;

export const SOCKET_OPTIONS = { maxPayload: PIECE_BYTES, perMessageDeflate: false };

export interface ChannelEnd {
  /** One side ended it on purpose. */
  goodbye: boolean;
  /** Of the other side, as in "lost its connection". */
  reason: string;
}

/** Frames over a WebSocket, with heartbeats. Both the pool and the relay hold one. */
export class Channel<In extends { type: string }, Out extends { type: string }> {
  readonly ended: Promise<ChannelEnd>;
  /** Ends the channel by throwing. */
  onMessage: (message: In) => void = () => {};
  onCongestion: (congested: boolean) => void = () => {};
  private end: ChannelEnd | undefined;
  private unsent: Uint8Array[] = [];
  private congested = false;
  private missed = 0;
  private heartbeat: NodeJS.Timeout | undefined;

  constructor(private readonly socket: WebSocket) {
    const reader = new FrameReader<In>();
    socket.on('message', (data: Buffer) => {
      this.missed = 0;
      try {
        if (!this.end) for (const message of reader.push(data)) this.onMessage(message);
      } catch (error) {
        this.drop(`sent a message that could not be handled (${messageOf(error)})`);
      }
    });
    // Each side answers the other's pings, so either one is a sign of life.
    for (const event of ['ping', 'pong']) socket.on(event, () => (this.missed = 0));
    socket.on('error', (error) => this.drop(`lost its connection (${error.message})`));
    this.ended = new Promise((resolve) => {
      socket.once('close', (code) => {
        clearInterval(this.heartbeat);
        resolve((this.end ??= { goodbye: code === GOODBYE_CODE, reason: 'lost its connection' }));
      });
    });
    this.beatEvery(DEFAULT_HEARTBEAT_MS);
  }

  get open(): boolean {
    return !this.end;
  }

  beatEvery(intervalMs: number): void {
    clearInterval(this.heartbeat);
    // Beats are counted, not timed, so that a pause of this process is not blamed on the other.
    this.heartbeat = setInterval(() => {
      if (this.missed++ < MISSED_HEARTBEATS) this.socket.ping();
      else this.drop(`went silent for ${(MISSED_HEARTBEATS * intervalMs) / 1000} s`);
    }, intervalMs);
  }

  send(message: Out): void {
    if (this.end) return;
    const pieces = encodeFrame(message);
    if (this.unsent.length === 0) process.nextTick(() => this.flush());
    for (const piece of pieces) this.unsent.push(piece);
  }

  /** Sends what is waiting, then closes. */
  sayGoodbye(): Promise<ChannelEnd> {
    if (this.end) return this.ended;
    this.flush();
    this.end = { goodbye: true, reason: 'was stopped' };
    this.socket.close(GOODBYE_CODE);
    const timer = setTimeout(() => this.socket.terminate(), GOODBYE_WAIT_MS);
    return this.ended.finally(() => clearTimeout(timer));
  }

  drop(reason: string): void {
    this.end ??= { goodbye: false, reason };
    this.socket.terminate();
  }

  private flush(): void {
    const bytes = Buffer.concat(this.unsent);
    this.unsent = [];
    if (this.end) return;
    for (let at = 0; at < bytes.length; at += PIECE_BYTES)
      this.socket.send(bytes.subarray(at, at + PIECE_BYTES), this.checkCongestion);
    this.checkCongestion();
  }

  private readonly checkCongestion = () => {
    const congested = this.socket.bufferedAmount > CONGESTED_BYTES;
    if (congested !== this.congested) this.onCongestion((this.congested = congested));
  };
}
