import { type Command, InvalidArgumentError } from 'commander';

export interface CommandOptions {
  sessions: number;
  duration: number;
  rampUp: number;
  think: number;
  timeout: number;
  settle: number;
  scenarios: number;
  seed: number;
  skip?: string[];
  header?: Record<string, string>;
  json?: boolean;
}

const DAY_SECONDS = 86_400;

const HELP = `
Visitors move every input and PRESS EVERY BUTTON. Use --skip for a button that changes real data.
Each answer is compared with what a lone visitor got for the same inputs before the load began.
The exit code is 1 if an answer was wrong or lost, or if none was right.

Example:
  kirari loadtest http://127.0.0.1:3000/iris --sessions 50 --duration 60`;

export function addLoadtestCommand(program: Command): void {
  program
    .command('loadtest')
    .description('simulate visitors to a dashboard, and check their answers')
    .argument('<url>', "the dashboard's page, as in the browser's address bar")
    .option('--sessions <count>', 'visitors at once', whole(1, 10_000), 10)
    .option('--duration <seconds>', 'how long to go on once all have arrived', seconds(0), 30)
    .option('--ramp-up <seconds>', 'the time over which they arrive', seconds(0), 5)
    .option('--think <seconds>', 'the average pause between answers', seconds(0), 1)
    .option('--timeout <seconds>', 'an answer that takes longer is lost', seconds(0.1), 30)
    .option('--settle <seconds>', 'how long outputs may lag, as after a debounce', seconds(0), 0.5)
    .option('--scenarios <count>', 'how many sets of input values to use', whole(2, 1000), 8)
    .option('--seed <number>', 'picks those values', whole(0, 2 ** 32 - 1), 1)
    .option('--skip <id>', 'leave this input or button alone; repeatable', (id, ids: string[] = []) => [
      ...ids,
      id,
    ])
    .option('--header <"Name: value">', 'send this header, to sign in; repeatable', addHeader)
    .option('--json', 'print the report as JSON')
    .addHelpText('after', HELP)
    .action(async (url: string, options: CommandOptions) => {
      // Loaded late, so that a server carries neither the client nor Arrow.
      const { loadtest } = await import('./loadtest.ts');
      await loadtest(url, options);
    });
}

function numberFrom(min: number, max: number, kind: string, fits: (value: number) => boolean) {
  return (text: string) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (fits(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give ${kind} from ${min} to ${max}.`);
  };
}

export const whole = (min: number, max: number) => numberFrom(min, max, 'a whole number', Number.isInteger);
const seconds = (min: number) => numberFrom(min, DAY_SECONDS, 'a number of seconds', Number.isFinite);

function addHeader(text: string, headers: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([\w-]+):\s*([ -~]*)$/.exec(text) ?? [];
  if (!name || value === undefined) throw new InvalidArgumentError('Write it as "Name: value".');
  return { ...headers, [name.toLowerCase()]: value };
}
