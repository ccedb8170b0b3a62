import { setTimeout as sleep } from 'node:timers/promises';
import { KirariError } from '../../../protocol/errors.ts';
import { type Answers, answersOf } from './answers.ts';
import { watchChanges } from './changes.ts';
import { type Action, type Patience, Player } from './player.ts';
import { type Random, randomValue, seededRandom } from './random-values.ts';
import { percentiles } from './report.ts';
import type { Target } from './target.ts';

export interface Scenario {
  actions: Action[];
  expected: Answers;
}

export interface Reference {
  opening: Answers;
  scenarios: Scenario[];
  /** Outputs that change by themselves, with the usual time between changes if it was seen. */
  clocks: Record<string, number | undefined>;
  /** Outputs on which two lone visitors disagreed. */
  unstable: string[];
}

export interface ReferenceOptions extends Patience {
  scenarios: number;
  seed: number;
  skip: readonly string[];
}

/** Long enough to see a clock of one second tick twice. */
const IDLE_WATCH_MS = 2200;

/** Learns the right answers from one lone session, and keeps those that a second gets too, in reverse order. */
export async function recordReference(target: Target, options: ReferenceOptions): Promise<Reference> {
  const reference = await alone(target, options, (player) => explore(player, options));
  const unstable = new Set<string>();
  await alone(target, options, async (player) => {
    player.ignored = Object.keys(reference.clocks);
    for (const { actions, expected } of [
      { actions: [], expected: reference.opening },
      ...reference.scenarios.toReversed(),
    ]) {
      for (const action of actions) await player.perform(action, options.timeoutMs);
      const answers = await finalAnswers(player, options);
      for (const id in expected) if (answers[id]?.digest !== expected[id]?.digest) unstable.add(id);
    }
  });
  for (const answers of [reference.opening, ...reference.scenarios.map(({ expected }) => expected)]) {
    for (const id of unstable) delete answers[id];
  }
  return { ...reference, unstable: [...unstable] };
}

async function alone<Result>(
  target: Target,
  { timeoutMs }: Patience,
  visit: (player: Player) => Promise<Result>,
) {
  const player = new Player(target);
  try {
    await player.settle(timeoutMs);
    return await visit(player);
  } catch (error) {
    if (!(error instanceof KirariError && error.code === 'timeout')) throw error;
    const cause = player.token
      ? 'The dashboard stayed busy. Raise --timeout, or --skip the button that starts long work.'
      : 'It was not let in. Check --header, that the server has room, and that WebSockets reach it.';
    throw new KirariError('timeout', `A lone visitor had no answer in ${timeoutMs / 1000} s. ${cause}`);
  } finally {
    player.leave();
  }
}

async function explore(player: Player, options: ReferenceOptions): Promise<Omit<Reference, 'unstable'>> {
  const ids = Object.keys(player.inputs);
  const unknown = options.skip.find((id) => !ids.includes(id) && !(id in player.buttons));
  if (unknown !== undefined) {
    const known = [...new Set([...ids, ...Object.keys(player.buttons)])].join(', ');
    throw new KirariError('usage', `There is no input "${unknown}" to skip. Choose from: ${known}.`);
  }
  const clocks = await findClocks(player, options);
  player.ignored = Object.keys(clocks);
  const opening = await finalAnswers(player, options);
  const random = seededRandom(options.seed);
  const scenarios: Scenario[] = [];
  while (scenarios.length < options.scenarios) scenarios.push(await invent(player, random, options));
  return { opening, scenarios, clocks };
}

async function findClocks(player: Player, { settleMs }: Patience): Promise<Reference['clocks']> {
  await sleep(settleMs);
  const gaps = new Map<string, number[]>();
  const stop = watchChanges(player, (id, gapMs) =>
    gaps.set(id, [...(gaps.get(id) ?? []), ...(gapMs ? [gapMs] : [])]),
  );
  await sleep(IDLE_WATCH_MS);
  stop();
  return Object.fromEntries([...gaps].map(([id, times]) => [id, percentiles(times)?.p50]));
}

/** Each value is chosen once the one before has settled, since an input's choices may follow another's value. */
async function invent(player: Player, random: Random, options: ReferenceOptions): Promise<Scenario> {
  const actions: Action[] = [];
  const act = async (action: Action) => {
    if (options.skip.includes(action.id)) return;
    actions.push(action);
    await player.perform(action, options.timeoutMs);
  };
  for (const id of Object.keys(player.inputs)) {
    const value = randomValue(player.inputs[id]!.spec, random);
    if (value !== undefined) await act({ id, value });
  }
  for (const id of Object.keys(player.buttons)) await act({ id });
  return { actions, expected: await finalAnswers(player, options) };
}

async function finalAnswers(player: Player, { settleMs, timeoutMs }: Patience): Promise<Answers> {
  await sleep(settleMs);
  await player.settle(timeoutMs);
  return answersOf(player, player.watched);
}
