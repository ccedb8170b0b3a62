import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Browser, chromium, type Page } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { startServer } from '../e2e/support/server-process.ts';
import { findBrowser } from '../scripts/lib/browser.js';
import { type Measurement, median } from './measurement.ts';
import { startShiny } from './peers/shiny.ts';
import { countingRelay } from './support/counting-relay.ts';
import { type Row, type TableSelectors, timeTable } from './support/table-watch.ts';

const OPENINGS = 7;
const WEIGHINGS = 3;
const CLICKS = 21;
/** Longer than the delay of Shiny's slider, and time for the other side to fall quiet. */
const REST_MS = 350;

const FLOWERS = parse(readFileSync('data/iris.csv'), { from_line: 2, cast: true }) as Row[];

interface Side extends TableSelectors {
  url: string;
  /** Is there once the chart is drawn. */
  chart: string;
  /** Moves the slider's lower end one step, from 4.3 to 4.4 or back. */
  slideTo(page: Page, low: number): Promise<unknown>;
}

const kirariAt = (url: string): Side => ({
  url: `${url}/iris`,
  table: '[role="grid"]',
  rows: '.k-grid-body [role="row"]',
  chart: '.k-chart svg.recharts-surface',
  slideTo: (page, low) =>
    page.getByRole('slider', { name: 'Sepal length minimum' }).press(low > 4.3 ? 'ArrowRight' : 'ArrowLeft'),
});

const shinyAt = (url: string): Side => ({
  url,
  table: '#rows table',
  rows: 'tbody tr',
  chart: '#plot img',
  slideTo: (page, low) => page.evaluate(`$('#sepal').data('ionRangeSlider').update({ from: ${low} })`),
});

/** A new browser profile, so its cache is empty. */
async function open(browser: Browser, side: Side, url = side.url) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 1000 } });
  await sleep(REST_MS);
  const table = await timeTable(page, side, FLOWERS, () => page.goto(url, { waitUntil: 'commit' }));
  await page.locator(side.chart).first().waitFor();
  return { page, table };
}

async function timeOpening(browser: Browser, side: Side): Promise<number[]> {
  const { page, table } = await open(browser, side);
  await page.close();
  return [table.ms];
}

async function weighOpening(browser: Browser, side: Side): Promise<number[]> {
  const relay = await countingRelay(side.url);
  const { page, table } = await open(browser, side, relay.url);
  const kilobytes = [table.at, Date.now()].map((moment) => relay.bytesUntil(moment) / 1000);
  await page.close();
  relay.close();
  return kilobytes;
}

/** The one flower of 4.3 cm goes and comes back, so each click changes the result. */
async function timeClick(page: Page, side: Side, round: number): Promise<number[]> {
  const low = round % 2 === 0 ? 4.4 : 4.3;
  await side.slideTo(page, low);
  const button = (await page.getByRole('button', { name: 'Run query' }).boundingBox())!;
  await page.mouse.move(button.x + 10, button.y + 10);
  await sleep(REST_MS);
  const expected = FLOWERS.filter(([length]) => Number(length) >= low);
  const { ms } = await timeTable(page, side, expected, () => page.mouse.click(button.x + 10, button.y + 10));
  return [ms];
}

/** For each figure that `take` gives, our median and the peer's. */
async function turnAbout(rounds: number, take: (side: 0 | 1, round: number) => Promise<number[]>) {
  const taken: [number[][], number[][]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    for (const side of [0, 1] as const) taken[side].push(await take(side, round));
  }
  const middle = (side: 0 | 1, figure: number) => median(taken[side].map((figures) => figures[figure]!));
  return (figure = 0) => [middle(0, figure), middle(1, figure)] as const;
}

async function compare(browser: Browser, sides: [Side, Side], peer: string): Promise<Measurement[]> {
  // These come first, and so warm both servers for the timed rounds.
  const bytes = await turnAbout(WEIGHINGS, (side) => weighOpening(browser, sides[side]));
  const opening = await turnAbout(OPENINGS, (side) => timeOpening(browser, sides[side]));
  const pages = [(await open(browser, sides[0])).page, (await open(browser, sides[1])).page] as const;
  const click = await turnAbout(CLICKS, (side, round) => timeClick(pages[side], sides[side], round));

  const row = (name: string, [ours, value]: readonly [number, number], unit: string, factor?: number) => ({
    name,
    ours,
    peer: { name: peer, value },
    unit,
    target: factor ? `1 : ${factor}` : 'none',
    met: !factor || ours * factor <= value,
  });
  return [
    row('Click to the iris table in the DOM', click(), 'ms', 3),
    row('Opening /iris to its first table', opening(), 'ms', 2),
    row('Received until the first table', bytes(0), 'kB', 2),
    row('Received until the chart is drawn', bytes(1), 'kB'),
  ];
}

export default async function measure(): Promise<Measurement[]> {
  const running: (() => Promise<unknown>)[] = [];
  try {
    const shiny = await startShiny('.data/examples.db');
    running.push(shiny.stop);
    const kirari = await startServer();
    running.push(kirari.stop);
    const browser = await chromium.launch({ executablePath: await findBrowser() });
    running.push(() => browser.close());
    return await compare(browser, [kirariAt(kirari.url), shinyAt(shiny.url)], `Shiny ${shiny.version}`);
  } finally {
    for (const stop of running.reverse()) await stop();
  }
}
