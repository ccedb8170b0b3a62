import type { Page } from '@playwright/test';

/** Milliseconds from the click, by the page's own clock. */
export interface Transfer {
  firstRows: number;
  lastRow: number;
  /** Browsers report only the tasks of 50 ms or more. */
  longTasks: number[];
}

/** Clicks "Run query", and times the frames in which each selector first matches. */
export async function timedTransfer(page: Page, selectors: { first: string; last: string }) {
  const watch = await page.evaluateHandle(({ first, last }) => {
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
    return { result: Promise.race([done, late]) };
  }, selectors);

  // By coordinates, because a locator's own scripts would run in the page while it is being timed.
  const box = (await page.getByRole('button', { name: 'Run query' }).boundingBox())!;
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  await page.waitForTimeout(1000);
  await page.mouse.down();
  await page.mouse.up();
  return watch.evaluate(({ result }) => result);
}
