import { KirariError, messageOf } from '../../../protocol/errors.ts';

/** In a header, because whoever knows a pool's id can stop its workers, and proxies log URLs. */
export const POOL_HEADER = 'kirari-pool-id';

export interface FleetListing {
  workers: { name: string; pool: string; state: 'starting' | 'running' | 'stopping'; since: string }[];
  /** Why workers ended, until the pool has stopped them or a minute has passed. */
  ended: { name: string; reason: string }[];
}

const CONNECT_MS = 5000;
const ANSWER_MS = 15_000;
const FIRST_POLL_MS = 250;
const LAST_POLL_MS = 16_000;

/** The fleet answered, and so is known to have started nothing. */
export class FleetRefusal extends KirariError {}

interface Watch {
  workers: Map<string, (reason: string) => void>;
  delayMs: number;
  timer?: NodeJS.Timeout;
}

/** One `kirari fleet`, as its launcher sees it. */
export class FleetHost {
  /** Workers that this launcher has there, or is starting. */
  load = 0;
  failedAt = -Infinity;
  private readonly watches = new Map<string, Watch>();

  constructor(
    private readonly url: URL,
    private readonly token: string,
    private readonly ca?: string,
  ) {}

  async call(
    path: string,
    poolId: string,
    body?: object,
    signal = AbortSignal.timeout(ANSWER_MS),
  ): Promise<unknown> {
    const where = `The fleet at ${this.url.origin}`;
    const { status, text } = await this.send(path, poolId, body, signal).catch((cause: unknown) => {
      const message = `${where} did not answer (${messageOf(cause)}). Check that "kirari fleet" runs there, and its address and certificate.`;
      throw new KirariError('worker-start', message, { cause });
    });
    const answer = parseObject(text);
    if (status < 300 && answer) return answer;
    if (answer?.error) throw new FleetRefusal('worker-start', `${where} answered ${status}: ${answer.error}`);
    throw new KirariError(
      'worker-start',
      `${where} answered ${status}, but not as a fleet does. Check the URL.`,
    );
  }

  /** Resolves when the fleet no longer lists the worker. One poll serves all of a pool's workers. */
  watch(poolId: string, name: string): Promise<string> {
    const watch: Watch = this.watches.get(poolId) ?? { workers: new Map(), delayMs: 0 };
    this.watches.set(poolId, watch);
    // Most failures come straight after a start. Later ones the pool sees for itself.
    if (watch.delayMs !== FIRST_POLL_MS) this.pollIn(FIRST_POLL_MS, poolId, watch);
    return new Promise((resolve) => watch.workers.set(name, resolve));
  }

  unwatch(poolId: string, name: string): void {
    const watch = this.watches.get(poolId);
    if (!watch?.workers.delete(name) || watch.workers.size > 0) return;
    clearTimeout(watch.timer);
    this.watches.delete(poolId);
  }

  private pollIn(delayMs: number, poolId: string, watch: Watch): void {
    clearTimeout(watch.timer);
    watch.delayMs = delayMs;
    watch.timer = setTimeout(() => {
      this.pollIn(Math.min(delayMs * 2, LAST_POLL_MS), poolId, watch);
      // A fleet out of reach says nothing of its workers.
      this.poll(poolId, watch).catch(() => {});
    }, delayMs).unref();
  }

  private async poll(poolId: string, watch: Watch): Promise<void> {
    // Taken first, since a worker that starts meanwhile may be missing from the answer.
    const expected = [...watch.workers];
    const { workers, ended } = (await this.call('workers', poolId)) as FleetListing;
    const listed = new Set(workers.map(({ name }) => name));
    for (const [name, resolve] of expected) {
      if (listed.has(name)) continue;
      resolve(
        ended.find((worker) => worker.name === name)?.reason ??
          `the fleet at ${this.url.origin} no longer has it`,
      );
      this.unwatch(poolId, name);
    }
  }

  private async send(path: string, poolId: string, body: object | undefined, signal: AbortSignal) {
    const { request } = await (this.url.protocol === 'https:' ? import('node:https') : import('node:http'));
    const headers = {
      authorization: `Bearer ${this.token}`,
      [POOL_HEADER]: poolId,
      'content-type': 'application/json',
    };
    const options = { method: body ? 'POST' : 'GET', headers, signal, ca: this.ca, agent: false };
    return new Promise<{ status: number; text: string }>((resolve, reject) => {
      const outgoing = request(new URL(path, this.url), options, (response) => {
        const read = response.setEncoding('utf8').toArray();
        read.then((parts) => resolve({ status: response.statusCode ?? 0, text: parts.join('') }), reject);
      });
      const slow = setTimeout(() => outgoing.destroy(new Error('no connection was made')), CONNECT_MS);
      outgoing
        .on('socket', (socket) => socket.once('connect', () => clearTimeout(slow)))
        .on('close', () => clearTimeout(slow))
        .on('error', reject)
        .end(body && JSON.stringify(body));
    });
  }
}

function parseObject(text: string): { error?: string } | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value ? value : undefined;
  } catch {
    return undefined;
  }
}
