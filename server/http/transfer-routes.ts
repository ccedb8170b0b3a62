import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  DOWNLOAD_PATH,
  type DownloadFormat,
  UPLOAD_HEADERS,
  UPLOAD_PATH,
} from '../../protocol/browser-messages.ts';
import { KirariError } from '../../protocol/errors.ts';
import type { SessionRegistry } from '../session/session-registry.ts';
import type { Session } from '../session/session.ts';
import type { PreparedDownload } from '../session/transfers.ts';
import type { Client } from '../session/waiting-room.ts';
import type { Route } from './front-door.ts';
import { replyText } from './reply.ts';

const TICKET_MS = 60_000;
const MAX_TICKETS_PER_SESSION = 8;
/** A download that nobody reads for this long is given up, since it holds the session's worker and a snapshot. */
const STALLED_DOWNLOAD_MS = 60_000;
const CONTENT_TYPES = { csv: 'text/csv; charset=utf-8', arrow: 'application/vnd.apache.arrow.stream' };

interface Ticket extends PreparedDownload {
  session: Session;
  format: DownloadFormat;
}

/** Uploads and downloads go over HTTP, where the browser can show their progress and no size is too large. */
export class TransferRoutes {
  readonly routes: Route[] = [
    { prefix: UPLOAD_PATH, access: 'visitor', handle: (...args) => this.upload(...args) },
    { prefix: DOWNLOAD_PATH, access: 'visitor', handle: (...args) => this.download(...args) },
  ];
  private readonly tickets = new Map<string, Ticket>();

  constructor(private readonly registry: SessionRegistry) {}

  /** A download needs a URL, and the session's token must never be in one. A ticket is good once, for one file. */
  issueTicket(session: Session, output: string, format: DownloadFormat): string | undefined {
    const prepared = session.attempt(() => session.transfers.prepareDownload(output, format));
    if (!prepared) return undefined;
    const held = [...this.tickets].filter(([, ticket]) => ticket.session === session);
    if (held.length >= MAX_TICKETS_PER_SESSION) this.tickets.delete(held[0]![0]);
    const id = randomBytes(24).toString('base64url');
    this.tickets.set(id, { ...prepared, session, format });
    setTimeout(() => this.tickets.delete(id), TICKET_MS).unref();
    return id;
  }

  private async download(request: IncomingMessage, response: ServerResponse, client: Client): Promise<void> {
    const id = request.url!.slice(request.url!.lastIndexOf('/') + 1);
    const ticket = this.tickets.get(id);
    if (request.method !== 'GET' || !ticket || !this.registry.find(ticket.session.token, client)) {
      return replyText(
        response,
        404,
        'This download has been used or has expired. Ask for it again on the page.',
      );
    }
    this.tickets.delete(id);
    const gone = new AbortController();
    response.once('close', () => gone.abort());
    const write = (bytes: Uint8Array, more: () => void) => {
      if (!response.headersSent) {
        response.writeHead(200, {
          'content-type': CONTENT_TYPES[ticket.format],
          'content-disposition': attachment(ticket.filename),
          'cache-control': 'no-store',
        });
      }
      const stalled = setTimeout(() => response.destroy(), STALLED_DOWNLOAD_MS).unref();
      response.write(bytes, () => {
        clearTimeout(stalled);
        more();
      });
    };
    try {
      await ticket.send(write, gone.signal);
      response.end();
    } catch (error) {
      if (gone.signal.aborted) return;
      const { message } = ticket.session.showError(error);
      // A file that stops short must not look whole, so the connection is broken rather than ended.
      if (response.headersSent) response.destroy();
      else replyText(response, 500, message);
    }
  }

  private async upload(request: IncomingMessage, response: ServerResponse, client: Client): Promise<void> {
    const refuse = (status: number, message: string) => {
      // The rest of the body is not read.
      response.setHeader('connection', 'close');
      replyText(response, status, message);
    };
    const [token, input, name] = [UPLOAD_HEADERS.token, UPLOAD_HEADERS.input, UPLOAD_HEADERS.name].map(
      (header) => decoded(request.headers[header]),
    );
    const size = Number(request.headers['content-length']);
    if (request.method !== 'POST' || !input || !name || name.length > 255 || !Number.isSafeInteger(size)) {
      return refuse(
        400,
        'An upload is a POST with its length, its input, and a name of at most 255 characters.',
      );
    }
    const session = this.registry.find(token, client);
    if (!session) return refuse(404, 'The session has ended. Reload the page and upload the file again.');
    try {
      await session.transfers.upload(input, { name: name.replace(/^.*[/\\]/s, ''), size, bytes: request });
      replyText(response, 200, 'ok');
    } catch (error) {
      if (error instanceof KirariError) refuse(error.code === 'limit' ? 413 : 400, error.message);
      else if (!request.errored) refuse(500, session.report(error).message);
    }
  }
}

function decoded(header: string | string[] | undefined): string {
  try {
    return decodeURIComponent(String(header ?? ''));
  } catch {
    return '';
  }
}

/** The name may hold a visitor's text, so nothing in it reaches the header unescaped. */
function attachment(filename: string): string {
  const name = filename.replace(/[/\\\p{Cc}\p{Cs}]/gu, '_');
  const escaped = encodeURIComponent(name).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${name.replace(/[^\w .-]/g, '_')}"; filename*=UTF-8''${escaped}`;
}
