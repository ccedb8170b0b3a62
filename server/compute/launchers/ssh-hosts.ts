import { EventEmitter, once } from 'node:events';

/** By default sshd starts dropping connections once ten have yet to sign in. */
const SIGN_INS_AT_ONCE = 6;
const AVOID_FAILED_MS = 60_000;

export class SshHost {
  readonly name: string;
  workers = 0;
  failedAt = -Infinity;
  #signingIn = 0;
  readonly #turns = new EventEmitter().setMaxListeners(0);

  constructor(name: string) {
    this.name = name;
  }

  async inTurn<T>(signIn: () => Promise<T>, signal: AbortSignal): Promise<T> {
    while (this.#signingIn >= SIGN_INS_AT_ONCE) await once(this.#turns, 'free', { signal });
    signal.throwIfAborted();
    this.#signingIn++;
    try {
      return await signIn();
    } finally {
      this.#signingIn--;
      this.#turns.emit('free');
    }
  }
}

/** The host with the fewest workers. One that failed lately comes last, or its emptiness would draw every launch. */
export function bestHost(hosts: Iterable<SshHost>): SshHost | undefined {
  const avoided = ({ failedAt }: SshHost) => Number(performance.now() - failedAt < AVOID_FAILED_MS);
  return [...hosts].sort((a, b) => avoided(a) - avoided(b) || a.workers - b.workers)[0];
}
