import type { Action, Verdict } from './player.ts';

export type Percentiles = Record<'p50' | 'p90' | 'p99' | 'max', number>;

interface Run {
  url: string;
  sessions: number;
  durationMs: number;
  seed: number;
  reconnections: number;
  /** The longest that the tester's own event loop stood still. The times include it. */
  testerStallMs: number;
  outputs: Record<'checked' | 'selfChanging' | 'unstable', string[]>;
}

interface Problem extends Verdict {
  count: number;
  /** What led to the first of them. */
  actions: Action[];
}

export interface Report extends Run {
  formatVersion: 1;
  passed: boolean;
  answers: Record<Verdict['outcome'], number>;
  times: Record<keyof Tally['times'], Percentiles | null>;
  problems: Problem[];
}

const PROBLEMS_OF_A_KIND = 5;

export function percentiles(values: readonly number[]): Percentiles | null {
  if (values.length === 0) return null;
  const sorted = Float64Array.from(values).sort();
  const at = (fraction: number) => Math.round(sorted[Math.ceil(sorted.length * fraction) - 1]! * 10) / 10;
  return { p50: at(0.5), p90: at(0.9), p99: at(0.99), max: at(1) };
}

export class Tally {
  readonly times: Record<'openMs' | 'answerMs' | 'clockLateMs', number[]> = {
    openMs: [],
    answerMs: [],
    clockLateMs: [],
  };
  private readonly answers = { right: 0, wrong: 0, lost: 0, error: 0, interrupted: 0 };
  private readonly problems: Problem[] = [];

  add(verdict: Verdict, actions: Action[]): void {
    this.answers[verdict.outcome]++;
    if (!verdict.detail) return;
    const alike = this.problems.filter(({ outcome }) => outcome === verdict.outcome);
    const same = alike.find(({ detail }) => detail === verdict.detail);
    if (same) same.count++;
    else if (alike.length < PROBLEMS_OF_A_KIND) this.problems.push({ ...verdict, count: 1, actions });
  }

  report(run: Run): Report {
    const { answers, times, problems } = this;
    return {
      formatVersion: 1,
      passed: answers.wrong + answers.lost === 0 && answers.right > 0,
      ...run,
      answers,
      times: {
        openMs: percentiles(times.openMs),
        answerMs: percentiles(times.answerMs),
        clockLateMs: percentiles(times.clockLateMs),
      },
      problems,
    };
  }
}

export function formatReport({ answers, times, outputs, problems, ...run }: Report): string {
  const row = (label: string, cells: (string | number)[]) =>
    label.padEnd(16) + cells.map((cell) => String(cell).padStart(8)).join('');
  const timeRow = (label: string, spread: Percentiles | null) =>
    spread && row(label, Object.values(spread).map(Math.round));
  const list = (label: string, ids: string[]) => (ids.length > 0 ? `${label}: ${ids.join(', ')}` : null);
  const describe = ({ id, value }: Action) =>
    value === undefined ? `press ${id}` : `${id} = ${JSON.stringify(value)}`;
  return [
    `${run.passed ? 'Passed' : 'FAILED'}: ${run.sessions} sessions on ${run.url} for ${run.durationMs / 1000} s`,
    '',
    `${answers.right} right, ${answers.wrong} wrong, ${answers.lost} lost, ${answers.error} clear errors`,
    `${run.reconnections} reconnections, ${answers.interrupted} presses interrupted by one`,
    '',
    row('ms', ['p50', 'p90', 'p99', 'max']),
    timeRow('Time to open', times.openMs),
    timeRow('Time to answer', times.answerMs),
    timeRow('Clock lateness', times.clockLateMs),
    `The tester itself stalled for at most ${run.testerStallMs} ms.`,
    '',
    list('Checked', outputs.checked) ??
      'No output could be checked, so "right" means only that the page settled.',
    list('Not checked, as they change by themselves', outputs.selfChanging),
    list('Not checked, as two lone visitors got different answers', outputs.unstable),
    ...problems.map(
      ({ outcome, count, detail, actions }) =>
        `${count} ${outcome}: ${detail} (first after: ${actions.map(describe).join(', ') || 'opening'})`,
    ),
  ]
    .filter((line) => line !== null)
    .join('\n');
}
