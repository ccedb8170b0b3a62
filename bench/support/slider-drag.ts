import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { DISTANCE } from '../../app/flights/scales.ts';
import { type Frame, logFrames } from './frame-log.ts';

interface Step {
  /** The timestamp of the pointer event that made it. */
  at: number;
  low: number;
}

type Probed = typeof window & { steps: Step[]; painted: Frame[] };

const FARTHEST = 2000;
const LOWS = Array.from({ length: FARTHEST / DISTANCE.step + 1 }, (_, index) => index * DISTANCE.step);
const SWEEPS = 10;
const MOVE_EVERY_MS = 10;
const MOVES_A_SWEEP = 100;

/** Runs in the page: the four figures, and every bar of the three charts that distance filters. */
function readViews(): string {
  const all = (selector: string) => [...document.querySelectorAll(selector)];
  return JSON.stringify([
    all('.k-figure').map((figure) => figure.textContent),
    all(':is([data-output=delays], [data-output=hours]) .k-bin').map((bin) => bin.getAttribute('height')),
    all('[data-output=origins] .k-bar').map((bar) => bar.getAttribute('width')),
    all('[data-output=origins] .k-ticks text').map((name) => name.textContent),
  ]);
}

/** Runs in the page. */
function logSteps(thumb: Element): void {
  const steps: Step[] = ((window as Probed).steps = []);
  let at = NaN;
  addEventListener('pointermove', (event) => (at = event.timeStamp), { capture: true });
  new MutationObserver(() => steps.push({ at, low: Number(thumb.ariaValueNow) })).observe(thumb, {
    attributeFilter: ['aria-valuenow'],
  });
}

function countsFromSql(): Map<number, number> {
  const database = new Sqlite('.data/examples.db', { readonly: true });
  const counts = LOWS.map((low) => `sum(distance >= ${low})`);
  const row = database.prepare(`SELECT ${counts.join()} FROM flights`).raw().get() as number[];
  database.close();
  return new Map(LOWS.map((low, index) => [low, row[index]!]));
}

/** What the page shows at rest at each step, once its count is the one that SQL gives. */
async function viewsAtRest(page: Page): Promise<Map<number, string>> {
  const views = new Map<number, string>();
  const thumb = page.getByRole('slider', { name: 'Distance minimum' });
  for (const [low, count] of countsFromSql()) {
    if (low > 0) await thumb.press('ArrowRight');
    await page.waitForFunction(
      (text) =>
        document.querySelector('.k-figure')?.textContent === text &&
        document.querySelectorAll('.k-probe').length === 4 &&
        !document.querySelector('[aria-busy=true]'),
      count.toLocaleString('en-US'),
    );
    await sleep(150);
    views.set(low, await page.evaluate(readViews));
  }
  await thumb.press('Home');
  await sleep(300);
  return views;
}

/** Goes to and fro at a steady pace. Like a hand, it does not wait for the page. */
async function drag(page: Page): Promise<void> {
  const thumb = page.getByRole('slider', { name: 'Distance minimum' });
  const start = (await thumb.boundingBox())!;
  const track = (await page.locator('.k-slider', { has: thumb }).boundingBox())!;
  const [x, y] = [start.x + start.width / 2, start.y + start.height / 2];
  const reach = track.x + (track.width * FARTHEST) / DISTANCE.max - x;
  await page.mouse.move(x, y);
  await page.mouse.down();
  const moves = [];
  for (let move = 1; move <= SWEEPS * MOVES_A_SWEEP; move++) {
    const share = 1 - Math.abs(((move / MOVES_A_SWEEP) % 2) - 1);
    moves.push(page.mouse.move(x + share * reach, y));
    await sleep(MOVE_EVERY_MS);
  }
  await Promise.all(moves);
  await page.mouse.up();
  await sleep(1000);
}

/** For each step of a drag on `/flights`, the time to the first frame that shows it, or a step that overtook it. */
export async function timeDrag(page: Page): Promise<{ times: number[]; overtaken: number }> {
  const views = await viewsAtRest(page);
  await page.evaluate(`window.painted = (${logFrames})(document.querySelector('main'), ${readViews})`);
  await page.getByRole('slider', { name: 'Distance minimum' }).evaluate(logSteps);
  await drag(page);
  const { steps, painted } = await page.evaluate(() => {
    const { steps, painted } = window as Probed;
    return { steps, painted };
  });

  // The slider comes back to the same values, so frames are matched to steps in order.
  const times: number[] = [];
  let overtaken = 0;
  let showing = views.get(0);
  for (const { paintedAt, shown } of painted) {
    if (shown === showing) continue;
    showing = shown;
    const waiting = steps.slice(times.length).filter(({ at }) => at < paintedAt);
    const index = waiting.findIndex(({ low }) => views.get(low) === shown);
    if (index < 0) throw new Error(`A frame showed the data of no step that was waiting: ${shown}`);
    overtaken += index;
    times.push(...waiting.slice(0, index + 1).map(({ at }) => paintedAt - at));
  }
  if (times.length === 0 || showing !== views.get(steps.at(-1)!.low))
    throw new Error('The last step of the drag was never painted.');
  return { times, overtaken };
}
