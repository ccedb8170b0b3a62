import { KirariError } from '../../../protocol/errors.ts';

/** The error does not quote the text, which may hold a password. */
export function parseAddress(text: string, what: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^wss?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash))
    return url;
  throw new KirariError(
    'config',
    `${what} is not a pool's address. Write it as wss://host:port or ws://host:port, with no password or query.`,
  );
}
