import type { Hello } from '../../protocol/browser-messages.ts';
import type { Peer } from './peer.ts';
import { type LoadedDashboard, Session, type SessionEnvironment } from './session.ts';

interface Entry {
  session: Session;
  /** Runs while no page is attached. */
  grace?: NodeJS.Timeout;
}

/** A server's sessions: finds or makes one for each connection, and ends those that nobody comes back to. */
export class SessionRegistry {
  private readonly byToken = new Map<string, Entry>();
  private readonly endings = new Set<Promise<void>>();

  constructor(private readonly environment: SessionEnvironment) {}

  /** Returns nothing if the session could not start; the page has then been told why. */
  connect(peer: Peer, hello: Hello, loaded: LoadedDashboard): Session | undefined {
    const existing = this.byToken.get(hello.token ?? '');
    if (existing?.session.loaded === loaded) {
      clearTimeout(existing.grace);
      existing.session.attach(peer, hello, true);
      return existing.session;
    }

    const session = new Session(loaded, hello.inputs, this.environment);
    this.byToken.set(session.token, { session });
    this.environment.log.info({ session: session.id, dashboard: loaded.route }, 'session started');
    try {
      session.start();
    } catch (error) {
      peer.emit('ended', { message: `This dashboard could not start. ${session.report(error).message}` });
      peer.close();
      this.end(session, 'server() failed');
      return undefined;
    }
    session.attach(peer, hello, false);
    return session;
  }

  /** A page that said it was leaving is given only the time that a reload takes. */
  disconnect(session: Session, peer: Peer, left: boolean): void {
    const entry = this.byToken.get(session.token);
    if (!entry || !session.isAttachedTo(peer)) return;
    session.detach();
    const { reloadGraceMs, reconnectGraceMs } = this.environment.config.limits;
    entry.grace = setTimeout(
      () => this.end(session, left ? 'The page was closed.' : 'The page did not reconnect.'),
      left ? reloadGraceMs : reconnectGraceMs,
    );
  }

  end(session: Session, reason: string): void {
    const { log } = this.environment;
    clearTimeout(this.byToken.get(session.token)?.grace);
    if (!this.byToken.delete(session.token)) return;
    log.info({ session: session.id, reason }, 'session ended');
    const ending = session
      .end(reason)
      .catch((err: unknown) => log.error({ session: session.id, err }, 'session could not be cleaned up'))
      .finally(() => this.endings.delete(ending));
    this.endings.add(ending);
  }

  async close(): Promise<void> {
    for (const { session } of this.byToken.values()) {
      // Detached first: the page is not told that it has ended, so it reconnects to the next server.
      session.detach();
      this.end(session, 'The server stopped.');
    }
    await Promise.all(this.endings);
  }
}
