import { deepStrictEqual } from 'node:assert';
import type { Page } from '@playwright/test';

export type Row = (string | number)[];

/** Where a page keeps its table. */
export interface TableSelectors {
  table: string;
  /** Each row below the header. */
  rows: string;
}

interface Sighting {
  /** From the last click, or else from the start of navigation. */
  ms: number;
  /** By `Date.now()`. */
  at: number;
  rows: string[][];
}

declare global {
  interface Window {
    tableSighting: Promise<Sighting>;
  }
}

/** About as many as a screen shows. */
const LEAST_ROWS = 10;

/** Runs in the page. A table is there once it has, or declares, the right number of rows, and holds the first ones. */
function watch({ table, rows, count, least }: TableSelectors & { count: number; least: number }) {
  let start = 0;
  addEventListener('click', ({ timeStamp }) => (start = timeStamp), { capture: true, once: true });
  window.tableSighting = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      const element = document.querySelector(table);
      const drawn = [...(element?.querySelectorAll(rows) ?? [])];
      const total = element?.ariaRowCount ? Number(element.ariaRowCount) - 1 : drawn.length;
      if (total !== count || drawn.length < least) return;
      const [ms, at] = [performance.now() - start, Date.now()];
      observer.disconnect();
      resolve({ ms, at, rows: drawn.map((row) => [...row.children].map((cell) => cell.textContent.trim())) });
    });
    observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
  });
}

/** Times `action`, a navigation or a click, to the table, and checks every row that was in the DOM at that moment. */
export async function timeTable(
  page: Page,
  { table, rows }: TableSelectors,
  expected: Row[],
  action: () => Promise<unknown>,
): Promise<Sighting> {
  const wanted = { table, rows, count: expected.length, least: Math.min(LEAST_ROWS, expected.length) };
  if (page.url() === 'about:blank') await page.addInitScript(watch, wanted);
  else await page.evaluate(watch, wanted);
  await action();
  const sighting = await page.evaluate(() =>
    Promise.race([
      window.tableSighting,
      new Promise<never>((_, fail) => setTimeout(() => fail(new Error('The table never came.')), 30_000)),
    ]),
  );
  const values = sighting.rows.map((row) => row.map((text) => (/^[\d.]+$/.test(text) ? Number(text) : text)));
  deepStrictEqual(values, expected.slice(0, values.length));
  return sighting;
}
