import { readFile, writeFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';

const brotli = async (file: string, quality: number) =>
  promisify(brotliCompress)(await readFile(file), { params: { [constants.BROTLI_PARAM_QUALITY]: quality } });

const ENCODERS = {
  // The best quality takes seconds, which only a build can spare.
  br: (file: string) => readFile(`${file}.br`).catch(() => brotli(file, 5)),
  gzip: async (file: string) => promisify(gzip)(await readFile(file)),
  identity: (file: string) => readFile(file),
};
type Encoding = keyof typeof ENCODERS;

/** Writes the smallest Brotli form of a file beside it, where an `AssetFolder` looks first. */
export async function precompress(file: string): Promise<void> {
  await writeFile(`${file}.br`, await brotli(file, constants.BROTLI_MAX_QUALITY));
}

/** Scripts and styles that never change under their names. Each is read and compressed only once. */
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
      const reading = ENCODERS[encoding](join(this.directory, name));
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
