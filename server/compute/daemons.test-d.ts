import { expectTypeOf } from 'vitest';
import type { Daemons } from './index.ts';

// Checked by `npm run typecheck`.
declare const pool: Daemons<typeof import('../../docs/examples/compute/tasks.ts')>;

expectTypeOf(await pool.run('square', 2)).toEqualTypeOf<number>();
expectTypeOf(await pool.map('square', [1])).toEqualTypeOf<number[]>();
expectTypeOf(await pool.map('square', { a: 1 })).toEqualTypeOf<{ a: number }>();
expectTypeOf(await pool.map('square', [1], { stopOnError: false })).toEqualTypeOf<
  PromiseSettledResult<number>[]
>();
// @ts-expect-error -- no such task
pool.run('cube', 2);
// @ts-expect-error -- not a number
pool.run('square', 'two');
// @ts-expect-error -- the argument is missing
pool.run('square');
