import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';

const ENCODERS = {
  // The default quality takes seconds.
  br: (bytes: Buffer) =>
    promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } }),
  gzip: (bytes: Buffer) => promisify(gzip)(bytes),
  identity: (bytes: Buffer) => bytes,
};
type Encoding = keyof typeof ENCODERS;

/** Scripts and styles that never change under their names. Each is compressed once, when first asked for. */
export class AssetFolder {
  private readonly encoded = new Map<string, Promise<Buffer>>();

  constructor(
    private readonly directory: string,
    private readonly caching: 'public' | 'private',
  ) {}

  /** `name` must come from a list of the folder's files, never from the request. */
  async send(name: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const encoding = encodingFor(request);
    const key = `${name} ${encoding}`;
    if (!this.encoded.has(key)) {
      const reading = readFile(join(this.directory, name)).then<Buffer>(ENCODERS[encoding]);
      this.encoded.set(key, reading);
      reading.catch(() => this.encoded.delete(key));
    }
    const body = await this.encoded.get(key)!;
    if (encoding !== 'identity') response.setHeader('content-encoding', encoding);
    response
      .writeHead(200, {
        'content-type': `text/${name.endsWith('.css') ? 'css' : 'javascript'}; charset=utf-8`,
        'content-length': body.length,
        'cache-control': `${this.caching}, max-age=31536000, immutable`,
        vary: 'accept-encoding',
      })
      .end(body);
  }
}

function encodingFor({ headers }: IncomingMessage): Encoding {
  const accepted = String(headers['accept-encoding'] ?? '')
    .split(',')
    .filter((offer) => !/;\s*q=0(\.0*)?\s*$/.test(offer))
    .map((offer) => offer.split(';')[0]!.trim());
  return (['br', 'gzip'] as const).find((encoding) => accepted.includes(encoding)) ?? 'identity';
}
