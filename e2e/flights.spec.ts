import { expectRows, slideTo } from './support/controls.ts';
import { expect, test } from './support/test.ts';

const figure = (page, name) => page.getByRole('group', { name, exact: true }).locator('.k-figure');

test.beforeEach(async ({ page, examples }) => {
  await page.goto(`${examples.url}/flights`);
  await expect(figure(page, 'Flights')).toHaveText('3,000,000');
});

test('the figures and charts follow the filters, and match the known answers', async ({ page }) => {
  await expect(figure(page, 'Total delay (min)')).toHaveText('20,003,603');
  await expect(page.getByLabel(/Line chart.*181 points/)).toBeVisible();
  await expect(page.getByLabel(/Histogram.*25 bins/)).toBeVisible();
  const airports = page.getByRole('group', { name: 'Busiest origins', exact: true });
  await expect(airports.getByText(/^[A-Z]{3}$/).first()).toHaveText('ORD');

  await page.getByLabel('Origin', { exact: true }).selectOption('ORD');
  await expect(figure(page, 'Flights')).toHaveText('166,341');
  await page.getByLabel('Origin', { exact: true }).selectOption({ label: 'All airports' });

  await slideTo(page, 'Distance minimum', 300);
  await slideTo(page, 'Distance maximum', 1500);
  await expect(figure(page, 'Flights')).toHaveText('1,966,123');
  await expect(figure(page, 'Mean delay')).toHaveText('6.82 min');
});

test('the first of 3,000,000 rows show before the last arrive, and the last can be scrolled to', async ({
  page,
}) => {
  const countWhenFirstDrawn = page.waitForFunction(
    () => document.querySelector('[role=gridcell]')?.closest('[role=grid]').ariaRowCount,
    null,
    { timeout: 60_000 },
  );
  const run = page.getByRole('button', { name: 'Run query' });
  await run.click();
  expect(Number(await (await countWhenFirstDrawn).jsonValue())).toBeLessThan(1_000_000);
  await expect(page.getByRole('gridcell').first()).toHaveText('2001-01-01 00:01');
  await expect(page.getByRole('gridcell').first()).toBeInViewport();

  await expect(run).toHaveAttribute('aria-busy', 'false', { timeout: 90_000 });
  await expectRows(page, 3_000_000);
  const grid = page.getByRole('grid');
  await grid.evaluate((element) => {
    element.scrollIntoView();
    element.scrollTop = element.scrollHeight;
  });
  const lastRow = grid.locator('[aria-rowindex="3000001"]');
  await expect(lastRow).toBeInViewport();
  await expect(lastRow).toContainText('2001-07-01 00:00');
});
