import { resolve } from 'node:path';
import { KirariError } from '../../protocol/errors.ts';

export interface ServeOptions {
  host: string;
  port: string;
  config?: string;
}

export async function serve(
  root: string,
  { host, port, config }: ServeOptions,
  development: boolean,
): Promise<void> {
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new KirariError('config', `The port "${port}" is not valid. Use a whole number from 0 to 65535.`);
  }
  const configFile = config ? resolve(config) : undefined;
  process.chdir(root);
  process.setSourceMapsEnabled(true);
  Object.assign(process.env, { NODE_ENV: development ? 'development' : 'production' });

  const { startServer } = await import('../http/server.ts');
  const server = await startServer({
    root: process.cwd(),
    host,
    port: Number(port),
    development,
    configFile,
  });

  // SIGTERM lets running tasks finish. Ctrl+C does not wait, and also cuts such a wait short.
  const hurry = new AbortController();
  let stopping: Promise<void> | undefined;
  const stop = () => (stopping ??= server.close(hurry.signal).then(() => process.exit(0)));
  process.on('SIGTERM', stop).on('SIGINT', () => {
    hurry.abort();
    void stop();
  });
  console.log(`Kirari is ready at ${server.url}`);
}
