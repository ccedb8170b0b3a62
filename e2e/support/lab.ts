import type { Page } from '@playwright/test';
import { expect, workerPid } from './test.ts';

const ENDLESS = 'WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT count(*) FROM c';

/** The fixture app's /lab page, once its first query has been answered. */
export async function openLab(page: Page, server: { url: string }) {
  await page.goto(`${server.url}/lab`);
  const lab = {
    page,
    button: page.getByRole('button', { name: 'Run query' }),
    cancel: page.getByRole('button', { name: 'Cancel' }),
    slider: page.getByRole('slider', { name: 'Number' }),
    grid: page.getByRole('grid'),
    square: page.getByTestId('square'),
    status: page.getByTestId('status'),
    clicks: page.getByTestId('clicks'),
    // Next keeps an empty alert of its own outside the page.
    alert: page.getByRole('alert').filter({ hasText: /./ }),
    pid: () => workerPid(page),
    async run(text: string) {
      await page.getByRole('textbox', { name: 'SQL' }).fill(text);
      await lab.button.click();
    },
    async runEndless() {
      await lab.run(ENDLESS);
      await expect(lab.status).toHaveText('running');
    },
    async expectAnswers() {
      const answer = String(Math.floor(Math.random() * 1e9));
      await lab.run(`SELECT ${answer}`);
      await expect(lab.grid.getByRole('gridcell', { name: answer })).toBeVisible();
    },
    async expectTicks() {
      const ticks = async () => Number(await page.getByRole('timer').innerText());
      const before = await ticks();
      await expect.poll(ticks).toBeGreaterThan(before + 2);
    },
  };
  await expect(lab.square).toContainText(/\d/);
  return lab;
}
