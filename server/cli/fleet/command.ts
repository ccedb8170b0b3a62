import { type Command, Option } from 'commander';
import { whole } from '../loadtest/command.ts';

export interface CommandOptions {
  host: string;
  port: number;
  maxWorkers: number;
  tlsCert?: string;
  tlsKey?: string;
  launcher: 'local' | 'docker';
  image?: string;
  network?: string;
  bind?: string[];
  memoryMb?: number;
  cpus?: number;
}

const HELP = `
Callers need the token in KIRARI_FLEET_TOKEN, or in the file that KIRARI_FLEET_TOKEN_FILE names.
Whoever has it can run code in a worker on this host.

Example:
  kirari fleet --launcher docker --image kirari-worker --memory-mb 2048`;

export function addFleetCommand(program: Command): void {
  program
    .command('fleet')
    .description('start and stop workers on this host for pools elsewhere')
    .addOption(
      new Option('--port <number>', 'port to listen on; 0 picks a free one')
        .env('PORT')
        .argParser(whole(0, 65_535))
        .default(3100),
    )
    .addOption(new Option('--host <address>', 'address to listen on').env('HOST').default('127.0.0.1'))
    .option('--max-workers <count>', 'workers at once, over all pools', whole(1, 10_000), 32)
    .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate')
    .option('--tls-key <file>', "the certificate's PEM key")
    .addOption(
      new Option('--launcher <kind>', 'how workers are run').choices(['local', 'docker']).default('local'),
    )
    .option('--image <name>', 'Docker: the image of a worker')
    .option('--network <name>', 'Docker: the network to join')
    .option('--bind <source:target>', 'Docker: mount this; repeatable', (bind, binds: string[] = []) => [
      ...binds,
      bind,
    ])
    .option('--memory-mb <number>', 'Docker: memory for each worker', whole(6, 2 ** 24))
    .option('--cpus <number>', 'Docker: CPUs for each worker', Number)
    .addHelpText('after', HELP)
    .action(async (options: CommandOptions) => {
      const { fleet } = await import('./fleet.ts');
      await fleet(options);
    });
}
