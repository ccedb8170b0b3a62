import { existsSync, readdirSync, readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join, sep } from 'node:path';
import { AssetFolder, precompress } from './asset-folder.ts';

type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

const assetsIn = (directory: string) =>
  readdirSync(directory, { recursive: true, encoding: 'utf8' }).filter((name) => /\.(js|css)$/.test(name));

export async function compressBuiltAssets(build: string): Promise<void> {
  const directory = join(build, 'static');
  await Promise.all(assetsIn(directory).map((name) => precompress(join(directory, name))));
}

/** Serves the scripts and styles of a Next build, which Next would read and gzip anew for every request. */
export function withBuiltAssets(build: string, byNext: Handler): Handler {
  const { basePath = '', headers = [] } = JSON.parse(
    readFileSync(join(build, 'routes-manifest.json'), 'utf8'),
  ) as { basePath?: string; headers?: unknown[] };
  // An app's own headers and proxy may apply to these files too, and only Next can run them.
  if (headers.length > 0 || hasProxy(build)) return byNext;

  const directory = join(build, 'static');
  const folder = new AssetFolder(directory, 'public');
  const names = new Map(
    assetsIn(directory).map((name) => [`${basePath}/_next/static/${name.replaceAll(sep, '/')}`, name]),
  );
  return (request, response) => {
    const name = request.method === 'GET' && names.get(request.url!.split('?')[0]!);
    return name ? folder.send(name, request, response) : byNext(request, response);
  };
}

function hasProxy(build: string): boolean {
  if (existsSync(join(build, 'server', 'middleware.js'))) return true;
  const manifest = readFileSync(join(build, 'server', 'middleware-manifest.json'), 'utf8');
  return Object.keys((JSON.parse(manifest) as { middleware: object }).middleware).length > 0;
}
