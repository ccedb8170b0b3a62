import { slideTo } from './support/controls.ts';
import { isAlive, workersOf } from './support/processes.ts';
import { expect, test, workerPid } from './support/test.ts';

test('a job is mapped over several workers behind a progress bar, and Cancel ends them all', async ({
  page,
  examples,
}) => {
  await page.goto(`${examples.url}/bootstrap`);
  const pid = await workerPid(page);
  const resample = page.getByRole('button', { name: 'Resample' });
  await resample.click();
  await expect(page.getByRole('progressbar')).toBeVisible();
  await expect(page.getByRole('group', { name: 'Median' })).toContainText('0.87');
  await expect(page.locator('svg text').filter({ hasText: /^pid/ })).toHaveCount(3);
  expect(workersOf(pid)).toEqual([]);

  await slideTo(page, 'Samples', 1_000_000);
  await resample.click();
  await expect(page.getByText(/Batch \d+ of 100/)).toBeVisible();
  await page.screenshot({ path: test.info().outputPath('bootstrap.png') });
  const workers = workersOf(pid);
  expect(workers).toHaveLength(3);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(() => workers.filter(isAlive)).toEqual([]);
});
