import { z } from 'zod';
import { KirariError } from '../protocol/errors.ts';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const MEGABYTE = 1024 ** 2;

// Node's timers fire at once past 2^31 ms.
const duration = (fallback: number) =>
  z
    .int()
    .min(0)
    .max(2 ** 31 - 1)
    .default(fallback);
const amount = (fallback: number) => z.int().positive().default(fallback);

const configSchema = z.strictObject({
  /** The database that sessions connect to, such as `sqlite:data/sales.db`. */
  database: z.string().min(1).optional(),
  workers: z
    .strictObject({
      /** Started ahead of time, so that a new visitor need not wait for a process. */
      spares: z.int().min(0).max(100).default(2),
    })
    .prefault({}),
  limits: z
    .strictObject({
      /** A result stops here, with a notice. */
      resultBytes: amount(256 * MEGABYTE),
      /** How long a session waits for a page whose connection dropped. */
      reconnectGraceMs: duration(5 * MINUTE),
      /** How long a session waits for a page that was closed or reloaded. */
      reloadGraceMs: duration(10 * SECOND),
      /** How long a query waits for a page that has stopped reading, before the rest is kept on disk for it. */
      stalledReaderMs: duration(10 * SECOND),
    })
    .prefault({}),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
});

export type UserConfig = z.input<typeof configSchema>;
export type Config = z.output<typeof configSchema>;
export type Limits = Config['limits'];

export function parseConfig(config: unknown): Config {
  const parsed = configSchema.safeParse(config);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(
    ({ path, message }) => `  ${path.join('.') || '(top level)'}: ${message}`,
  );
  throw new KirariError(
    'config',
    `kirari.config.ts is not valid. Correct these fields:\n${faults.join('\n')}`,
  );
}
