import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, STATUS_CODES } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { hostname } from 'node:os';
import { WebSocketServer } from 'ws';
import { KirariError, messageOf } from '../../../protocol/errors.ts';
import { parseAddress } from './address.ts';
import { type Identity, identityFrom } from './certificate.ts';
import { Channel, SOCKET_OPTIONS } from './channel.ts';
import { type FromRelay, type ToRelay, VERSION, VERSION_HEADER } from './messages.ts';
import type { RemoteOptions } from './options.ts';

/** What happens when a token is shown. */
export interface Invitation {
  singleUse: boolean;
  onArrival(channel: Channel<FromRelay, ToRelay>): void;
  onOtherVersion?(version: string): void;
}

const MAX_STRANGERS = 256;
const STRANGER_MS = 10_000;

const digest = (token: string) => createHash('sha256').update(token).digest('hex');
/** The same for a TLS socket and the plain one under it. */
const peerOf = (socket: Socket) => `${socket.remoteAddress} ${socket.remotePort}`;

/** The one port that relays dial. It lets in those that hold a token. */
export class Listener {
  /** By digest, so that the time a look-up takes says nothing of any token. */
  private readonly invitations = new Map<string, Invitation>();
  /** Connections that have shown no token yet, oldest first. */
  private readonly strangers = new Map<string, Socket>();
  private readonly sockets = new WebSocketServer({
    ...SOCKET_OPTIONS,
    noServer: true,
    clientTracking: false,
  });

  static async open({ url = 'wss://127.0.0.1:0', advertisedUrl, tls }: RemoteOptions): Promise<Listener> {
    const own = parseAddress(url, '`url`');
    const advertised = advertisedUrl === undefined ? own : parseAddress(advertisedUrl, '`advertisedUrl`');
    const secure = own.protocol === 'wss:';
    if (tls && !secure) throw new KirariError('config', '`tls` has no effect on ws://. Use a wss:// `url`.');
    const identity = secure ? await identityFrom(tls) : undefined;
    const server = serverFor(identity);
    server.listen(Number(own.port || (secure ? 443 : 80)), own.hostname.replace(/^\[|\]$/g, ''));
    await once(server, 'listening').catch((cause: NodeJS.ErrnoException) => {
      const remedy = 'Give `url` an address of this machine and a free port, or port 0.';
      throw new KirariError('config', `Cannot listen on ${own.origin} (${cause.code}). ${remedy}`, { cause });
    });
    if (advertised.port === '0') advertised.port = String((server.address() as AddressInfo).port);
    if (['0.0.0.0', '[::]'].includes(advertised.hostname)) advertised.hostname = hostname();
    return new Listener(server, advertised.href.replace(/\/$/, ''), identity?.trust ?? {});
  }

  private constructor(
    private readonly server: Server,
    /** For workers to dial. */
    readonly url: string,
    readonly trust: Identity['trust'],
  ) {
    server
      .on('error', (error) => process.emitWarning(`The port for workers failed: ${error.message}`))
      .on('connection', (socket) => this.watch(socket))
      .on('request', (_request, response) => response.writeHead(426, { connection: 'close' }).end())
      .on('upgrade', (request, socket, head) => this.admit(request, socket as Socket, head));
  }

  /** Returns the function that withdraws it. */
  invite(token: string, invitation: Invitation): () => void {
    this.invitations.set(digest(token), invitation);
    return () => this.invitations.delete(digest(token));
  }

  /** Lets no more in. Open channels are their holders' to end. */
  close(): void {
    this.server.close();
    for (const socket of this.strangers.values()) socket.destroy();
  }

  private watch(socket: Socket): void {
    const peer = peerOf(socket);
    // The oldest makes room, so that idle connections cannot lock workers out.
    const [oldest] = this.strangers;
    if (oldest && this.strangers.size >= MAX_STRANGERS) {
      this.strangers.delete(oldest[0]);
      oldest[1].destroy();
    }
    this.strangers.set(peer, socket);
    const isStranger = () => this.strangers.get(peer) === socket;
    const timer = setTimeout(() => isStranger() && socket.destroy(), STRANGER_MS).unref();
    socket.once('close', () => {
      clearTimeout(timer);
      if (isStranger()) this.strangers.delete(peer);
    });
  }

  private admit(request: IncomingMessage, socket: Socket, head: Buffer): void {
    const refuse = (status: number, headers = '') =>
      void socket
        .on('error', () => {})
        .end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nconnection: close\r\n${headers}\r\n`, () =>
          socket.destroy(),
        );
    const key = digest(request.headers.authorization?.replace(/^Bearer /, '') ?? '');
    const invitation = this.invitations.get(key);
    if (!invitation) return refuse(401);
    const version = String(request.headers[VERSION_HEADER] ?? 'of an unknown version');
    if (version !== VERSION) {
      invitation.onOtherVersion?.(version.slice(0, 80));
      return refuse(409, `${VERSION_HEADER}: ${VERSION}\r\n`);
    }
    this.sockets.handleUpgrade(request, socket, head, (webSocket) => {
      if (invitation.singleUse) this.invitations.delete(key);
      this.strangers.delete(peerOf(socket));
      invitation.onArrival(new Channel(webSocket));
    });
  }
}

function serverFor(identity: Identity | undefined): Server {
  if (!identity) return createServer();
  try {
    if (!identity.cert || !identity.key) throw new Error('one is empty');
    return createTlsServer({ cert: identity.cert, key: identity.key });
  } catch (cause) {
    const message = `\`tls\` is not usable (${messageOf(cause)}). Give the PEM text of a certificate and its key.`;
    throw new KirariError('config', message, { cause });
  }
}
