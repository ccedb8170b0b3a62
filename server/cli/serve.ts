import { KirariError } from '../../protocol/errors.ts';

export interface ServeOptions {
  host: string;
  port: string;
}

export async function serve(root: string, { host, port }: ServeOptions, development: boolean): Promise<void> {
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new KirariError('config', `The port "${port}" is not valid. Use a whole number from 0 to 65535.`);
  }
  process.chdir(root);
  process.setSourceMapsEnabled(true);
  Object.assign(process.env, { NODE_ENV: development ? 'development' : 'production' });

  const { startServer } = await import('../http/server.ts');
  const server = await startServer({ root: process.cwd(), host, port: Number(port), development });

  let stopping: Promise<void> | undefined;
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => (stopping ??= server.close().then(() => process.exit(0))));
  }
  console.log(`Kirari is ready at ${server.url}`);
}
