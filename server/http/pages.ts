import { existsSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { KirariError } from '../../protocol/errors.ts';
import { withBuiltAssets } from './built-assets.ts';
import { readScriptHashes, type ScriptHashes } from './security-headers.ts';

/** Whatever serves the app's HTML, scripts and styles. */
export interface Pages {
  basePath: string;
  /** Missing in development. */
  scriptHashes?: ScriptHashes;
  handleRequest(request: IncomingMessage, response: ServerResponse): Promise<void>;
  handleUpgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  close(): Promise<void>;
}

export async function startNextPages(root: string, hostname: string, development: boolean): Promise<Pages> {
  if (!development && !existsSync(join(root, '.next', 'BUILD_ID'))) {
    throw new KirariError(
      'config',
      'The pages are not built. Run `kirari build` first, or use `kirari dev`.',
    );
  }
  // Next listens for upgrades on the server that it is given, and ends those that it does not know.
  // It gets one that never listens, and sees only the upgrades that are passed on to it.
  const upgrades = createServer();
  const next = createRequire(join(root, 'package.json'))('next') as typeof import('next').default;
  const app = next({ dir: root, dev: development, hostname, httpServer: upgrades });
  await app.prepare();

  const manifest = join(root, '.next', development ? 'dev' : '', 'routes-manifest.json');
  const { basePath = '' } = JSON.parse(readFileSync(manifest, 'utf8')) as { basePath?: string };
  const byNext = app.getRequestHandler();
  return {
    basePath,
    scriptHashes: development ? undefined : readScriptHashes(join(root, '.next', 'server', 'app')),
    handleRequest: development ? byNext : withBuiltAssets(join(root, '.next'), byNext),
    handleUpgrade(request, socket, head) {
      if (!development || !upgrades.emit('upgrade', request, socket, head)) socket.destroy();
    },
    close: () => app.close(),
  };
}
