import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { KirariError, messageOf } from '../../protocol/errors.ts';
import { parseAddress } from '../compute/remote/address.ts';
import { type RelayOptions, runRelay } from '../compute/remote/relay.ts';
import { takeFromEnv, TOKEN_PATTERN, TOKEN_RULE } from '../compute/remote/worker-env.ts';

const USAGE = `Usage: kirari worker [options] <url>

Serves the pool at a ws:// or wss:// address until it closes. Set the variables from pool.workerEnv(), or use:

  --token-file <file>  holds the token, in place of KIRARI_WORKER_TOKEN
  --ca <file>          the authority behind the pool's certificate, in PEM
  --give-up <seconds>  stop dialling a pool that has not answered for this long`;

const log = (line: string) => console.error(`kirari worker: ${line}`);

export async function worker(args: string[]): Promise<void> {
  if (args.includes('--help') || args.includes('-h')) return console.log(USAGE);
  const stopping = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => stopping.abort());
  // Whoever read our output may go first, and the worker must still be cleared away.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    await runRelay({ ...readSettings(args), stopping: stopping.signal, log });
  } catch (error) {
    log(messageOf(error));
    process.exitCode = 1;
  }
}

function readSettings(args: string[]): Pick<RelayOptions, 'url' | 'credentials' | 'giveUpMs'> {
  const text = { type: 'string' } as const;
  const options = { 'token-file': text, ca: text, 'give-up': text };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (positionals.length !== 1) throw new KirariError('usage', `Name one pool.\n${USAGE}`);
  const url = parseAddress(positionals[0]!, 'The argument');

  const given = takeFromEnv(process.env);
  const token = values['token-file'] ? readFileSync(values['token-file'], 'utf8').trim() : given.token;
  if (!token || !TOKEN_PATTERN.test(token)) {
    const message = `The pool's token is needed, in KIRARI_WORKER_TOKEN or --token-file: ${TOKEN_RULE}.`;
    throw new KirariError('config', message);
  }
  const trust = values.ca ? { ca: readFileSync(values.ca, 'utf8'), pinned: undefined } : {};
  const credentials = { ...given, token, ...trust };
  if (url.protocol === 'ws:' && (credentials.pinned || credentials.ca))
    throw new KirariError('config', 'A certificate is given, but ws:// would not check it. Use wss://.');

  const giveUpMs = values['give-up']
    ? 1000 * Number(values['give-up'])
    : (given.launch?.giveUpMs ?? Infinity);
  if (!(giveUpMs >= 0)) throw new KirariError('usage', '--give-up takes a number of seconds.');
  return { url, credentials, giveUpMs };
}
