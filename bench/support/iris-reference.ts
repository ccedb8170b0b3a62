import { strictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import type { Range } from '../../protocol/inputs.ts';
import { rowsAnswer } from '../../server/cli/loadtest/answers.ts';
import { recordReference, type Reference } from '../../server/cli/loadtest/reference.ts';
import type { Target } from '../../server/cli/loadtest/target.ts';

export const PATIENCE = { timeoutMs: 30_000, settleMs: 0 };

/** The lone visitor's answers, each held to what the CSV file says. */
export async function irisReference(target: Target): Promise<Reference> {
  const reference = await recordReference(target, { ...PATIENCE, scenarios: 20, seed: 1, skip: [] });
  const flowers = parse<Record<string, number>>(readFileSync('data/iris.csv'), { columns: true, cast: true });
  strictEqual(reference.opening.rows?.digest, rowsAnswer(flowers).digest);
  for (const { actions, expected } of reference.scenarios) {
    const [low, high] = actions[0]?.value as Range;
    const rows = flowers.filter(({ 'Sepal.Length': length = NaN }) => length >= low && length <= high);
    strictEqual(expected.rows?.digest, rowsAnswer(rows).digest);
  }
  return reference;
}
