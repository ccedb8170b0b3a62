import { KirariError } from '../../../protocol/errors.ts';
import type { ProcessOptions } from './messages.ts';

/** What a relay needs besides the pool's address. */
export interface Credentials {
  token: string;
  /** In PEM, the one certificate that the pool may show. */
  pinned?: string;
  /** In PEM, trusted in place of the system's roots. */
  ca?: string;
  /** Only for a launched relay, whose token serves once. */
  launch?: {
    giveUpMs: number;
    /** Lets it start the process while it dials. */
    options?: ProcessOptions;
  };
}

const TOKEN = 'KIRARI_WORKER_TOKEN';
const PINNED = 'KIRARI_WORKER_CERT';
const CA = 'KIRARI_WORKER_CA';
const LAUNCH = 'KIRARI_WORKER_LAUNCH';

export const TOKEN_PATTERN = /^[!-~]{16,512}$/;
export const TOKEN_RULE = '16 to 512 ASCII characters with no spaces';

/** In base64, so that every value is one word for a shell or an env file. */
export function toEnv({ token, pinned, ca, launch }: Credentials): Record<string, string> {
  const entry = (name: string, text?: string) =>
    text ? { [name]: Buffer.from(text).toString('base64') } : {};
  return {
    [TOKEN]: token,
    ...entry(PINNED, pinned),
    ...entry(CA, ca),
    ...entry(LAUNCH, launch && JSON.stringify(launch)),
  };
}

/** Removes them as it reads, so that no process started later inherits them. */
export function takeFromEnv(env: NodeJS.ProcessEnv): Partial<Credentials> {
  const [token, ...encoded] = [TOKEN, PINNED, CA, LAUNCH].map((name) => {
    const value = env[name];
    delete env[name];
    return value || undefined;
  });
  const [pinned, ca, launch] = encoded.map((value) => value && Buffer.from(value, 'base64').toString());
  try {
    return { token, pinned, ca, launch: launch ? (JSON.parse(launch) as Credentials['launch']) : undefined };
  } catch {
    throw new KirariError('config', `${LAUNCH} is damaged. A launcher must pass its \`env\` on unchanged.`);
  }
}
