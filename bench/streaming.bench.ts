import { deepStrictEqual, strictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { type Browser, chromium } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { workersOf } from '../e2e/support/processes.ts';
import { FIXTURE, type ServerProcess, startServer, watchServer } from '../e2e/support/server-process.ts';
import { findBrowser } from '../scripts/lib/browser.js';
import { ensurePagesBuilt } from '../scripts/lib/build-pages.js';
import { type Measurement, median } from './measurement.ts';
import { forgetPeak, peakMegabytes } from './support/memory.ts';
import { timedTransfer, type Transfer } from './support/timed-transfer.ts';
import { openUnwatchedPage, type UnwatchedPage } from './support/unwatched-page.ts';

const FILE = '.data/examples.db';
const ROUNDS = 5;
const TIMED_ROWS = 1_000_000;

type Flight = { date: string; delay: number; distance: number; origin: string; destination: string };

const flights = (rows: number) =>
  `SELECT date, delay, distance, origin, destination FROM flights LIMIT ${rows}`;

function lastFlight(rows: number): Flight {
  const database = new Sqlite(FILE, { readonly: true });
  const flight = database.prepare<[], Flight>(`${flights(1)} OFFSET ${rows - 1}`).get()!;
  database.close();
  return flight;
}

async function inNewPage<Result>(
  browser: Browser,
  url: string,
  work: (page: UnwatchedPage) => Promise<Result>,
) {
  const page = await openUnwatchedPage(browser, url);
  return work(page).finally(page.close);
}

/** A new session's first large result, so its worker and its page have compiled nothing yet. */
function asArrow(browser: Browser, server: ServerProcess, rows: number) {
  return inNewPage(browser, `${server.url}/lab`, async (page) => {
    await page.textOf('[data-testid=square] [aria-busy=false]');
    await page.evaluate((box) => document.querySelector<HTMLInputElement>(box)!.select(), 'input[type=text]');
    await page.send('Input.insertText', { text: flights(rows) });
    // A peak during start-up could hide that of the transfer.
    forgetPeak(server.pid);
    const transfer = await timedTransfer(page, {
      first: '[role=gridcell]',
      last: `[role=grid][aria-rowcount="${rows + 1}"][aria-busy=false]`,
    });
    const peaks = {
      server: peakMegabytes(server.pid),
      worker: Math.max(...workersOf(server.pid).map(peakMegabytes)),
    };
    await page.evaluate((grid) => document.querySelector(grid)!.scrollTo(0, 1e9), '[role=grid]');
    strictEqual(await page.textOf(`[aria-rowindex="${rows + 1}"]`), Object.values(lastFlight(rows)).join(''));
    return { ...transfer, peaks };
  });
}

function asJson(browser: Browser, peer: ServerProcess): Promise<Transfer> {
  return inNewPage(browser, peer.url, async (page) => {
    await page.textOf('button:enabled');
    const counted = 'output:not(:empty)';
    const transfer = await timedTransfer(page, { first: counted, last: counted });
    strictEqual(await page.textOf(counted), String(TIMED_ROWS));
    deepStrictEqual(JSON.parse(await page.textOf('samp')), lastFlight(TIMED_ROWS));
    return transfer;
  });
}

async function speed(browser: Browser): Promise<Measurement[]> {
  const server = await startServer({ root: FIXTURE });
  const peer = await watchServer(
    spawn(process.execPath, ['bench/peers/json-rows.js', FILE, flights(TIMED_ROWS)]),
  );
  const arrow: Transfer[] = [];
  const json: Transfer[] = [];
  try {
    for (let round = 0; round < ROUNDS; round++) {
      arrow.push(await asArrow(browser, server, TIMED_ROWS));
      json.push(await asJson(browser, peer));
    }
  } finally {
    await Promise.all([server.stop(), peer.stop()]);
  }
  const first = median(arrow.map(({ firstRows }) => firstRows));
  const whole = median(arrow.map(({ lastRow }) => lastRow));
  const wholeAsJson = median(json.map(({ lastRow }) => lastRow));
  return [
    {
      name: 'First of 1,000,000 rows on screen',
      ours: first,
      peer: { name: 'the whole transfer', value: whole },
      unit: 'ms',
      target: 'within 5%',
      met: first <= 0.05 * whole,
    },
    {
      name: '1,000,000 rows, click to last row',
      ours: whole,
      peer: { name: 'JSON over socket.io', value: wholeAsJson },
      unit: 'ms',
      target: '4 times as fast',
      met: wholeAsJson >= 4 * whole,
    },
  ];
}

async function footprint(browser: Browser): Promise<Measurement[]> {
  async function onNewServer(rows: number) {
    const server = await startServer({ root: FIXTURE });
    return asArrow(browser, server, rows).finally(() => server.stop());
  }
  const small = await onNewServer(300_000);
  const large = await onNewServer(3_000_000);
  const slowTasks = large.longTasks.filter((duration) => duration > 50);
  return [
    ...(['server', 'worker'] as const).map((part) => ({
      name: `The ${part}'s peak RSS, 3,000,000 rows`,
      ours: large.peaks[part],
      peer: { name: '300,000 rows', value: small.peaks[part] },
      unit: 'MB',
      target: 'within 20%',
      met: large.peaks[part] <= 1.2 * small.peaks[part],
    })),
    {
      name: 'Browser tasks over 50 ms, 3,000,000 rows',
      ours: slowTasks.length,
      unit: slowTasks.length > 0 ? `tasks, the longest ${Math.max(...slowTasks)} ms` : 'tasks',
      target: 'none',
      met: slowTasks.length === 0,
    },
  ];
}

export default async function measure(): Promise<Measurement[]> {
  await ensurePagesBuilt(FIXTURE);
  const browser = await chromium.launch({ executablePath: await findBrowser() });
  try {
    return [...(await speed(browser)), ...(await footprint(browser))];
  } finally {
    await browser.close();
  }
}
