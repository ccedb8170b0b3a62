import { setTimeout as sleep } from 'node:timers/promises';
import type { UnwatchedPage } from './unwatched-page.ts';

/** Milliseconds from the click, by the page's own clock. */
export interface Transfer {
  firstRows: number;
  lastRow: number;
  /** Browsers report only the tasks of 50 ms or more. */
  longTasks: number[];
}

interface Selectors {
  first: string;
  last: string;
}

/** Runs in the page. */
function watchTransfer({ first, last }: Selectors): Promise<Transfer> {
  const painted = (selector: string) =>
    new Promise<number>((resolve) => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector(selector)) return;
        observer.disconnect();
        // A message posted from a frame's callback arrives once that frame has been painted.
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now());
        requestAnimationFrame(() => port2.postMessage(null));
      });
      observer.observe(document.body, { subtree: true, childList: true, attributes: true });
    });
  const clicked = new Promise<number>((resolve) =>
    addEventListener('click', ({ timeStamp }) => resolve(timeStamp), { capture: true, once: true }),
  );
  const tasks: PerformanceEntry[] = [];
  const taskObserver = new PerformanceObserver((list) => tasks.push(...list.getEntries()));
  taskObserver.observe({ type: 'longtask' });

  const done = Promise.all([clicked, painted(first), painted(last)]).then(
    ([click, firstRows, lastRow]): Transfer => ({
      firstRows: firstRows - click,
      lastRow: lastRow - click,
      longTasks: [...tasks, ...taskObserver.takeRecords()]
        .filter(({ startTime, duration }) => startTime + duration > click)
        .map(({ duration }) => duration),
    }),
  );
  const late = new Promise<never>((_, reject) =>
    setTimeout(() => reject(new Error(`Nothing matched ${last} within a minute.`)), 60_000),
  );
  return Promise.race([done, late]);
}

/** Runs in the page. */
function middleOfButton(label: string) {
  const button = [...document.querySelectorAll('button')].find(({ textContent }) => textContent === label)!;
  const { x, y, width, height } = button.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Clicks "Run query", and times the frames in which each selector first matches. */
export async function timedTransfer(page: UnwatchedPage, selectors: Selectors): Promise<Transfer> {
  const point = await page.evaluate(middleOfButton, 'Run query');
  const mouse = (type: string, button = 'left') =>
    page.send('Input.dispatchMouseEvent', { type, button, clickCount: 1, ...point });
  const transfer = page.evaluate(watchTransfer, selectors);
  await mouse('mouseMoved', 'none');
  // Loading the page, and replacing the spare that it took, are not part of the transfer.
  await sleep(1000);
  await mouse('mousePressed');
  await sleep(80);
  await mouse('mouseReleased');
  return transfer;
}
