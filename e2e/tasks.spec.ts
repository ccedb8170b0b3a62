import { openLab } from './support/lab.ts';
import { isAlive } from './support/processes.ts';
import { expect, test } from './support/test.ts';

test('an endless query holds up neither its own clock nor another session, and can be cancelled', async ({
  fixture,
  newVisitor,
}) => {
  const stuck = await openLab(await newVisitor(), fixture);
  const other = await openLab(await newVisitor(), fixture);
  const pid = await stuck.pid();
  expect(await other.pid()).not.toBe(pid);

  await stuck.runEndless();
  await expect(stuck.button).toHaveAttribute('aria-busy', 'true');
  await stuck.expectTicks();
  await other.expectAnswers();
  await expect(stuck.status).toHaveText('running');

  await stuck.cancel.click();
  await expect(stuck.status).toHaveText('cancelled');
  await expect(stuck.button).not.toHaveAttribute('aria-busy', 'true');
  await stuck.expectAnswers();
  expect(isAlive(pid)).toBe(false);
});

test('a button shows busy before the server has answered', async ({ serve, page }) => {
  const server = await serve();
  const lab = await openLab(page, server);
  process.kill(server.pid, 'SIGSTOP');
  try {
    await lab.button.click();
    await expect(lab.button).toHaveAttribute('aria-busy', 'true');
  } finally {
    process.kill(server.pid, 'SIGCONT');
  }
  await expect(lab.grid).toContainText('42');
  await expect(lab.button).not.toHaveAttribute('aria-busy', 'true');
});

test("a task's progress is shown beside its button", async ({ fixture, page }) => {
  const lab = await openLab(page, fixture);
  await page.getByRole('button', { name: 'Take steps' }).click();
  await expect(page.getByText('Step 2 of 5')).toBeVisible();
  await expect(page.getByRole('progressbar')).toBeVisible();
  await lab.cancel.click();
  await expect(page.getByRole('progressbar')).toBeHidden();
});

test('a drag ends on the newest value, with the same worker', async ({ fixture, page }) => {
  const lab = await openLab(page, fixture);
  const pid = await lab.pid();
  await lab.slider.hover();
  await page.mouse.down();
  await page.mouse.move(1279, (await lab.slider.boundingBox()).y, { steps: 80 });
  await page.mouse.up();
  await expect(lab.square).toContainText('10,000');
  expect(await lab.pid()).toBe(pid);
});

test('a killed worker fails its one task with a clear message, and is replaced', async ({
  fixture,
  page,
}) => {
  const lab = await openLab(page, fixture);
  await lab.run('CREATE TABLE mine AS SELECT 7 AS n');
  await expect(lab.status).toHaveText('success');
  await lab.runEndless();
  process.kill(await lab.pid(), 'SIGKILL');
  await expect(lab.alert).toContainText('The worker process was killed by SIGKILL');
  await lab.run('SELECT n * 111 FROM mine');
  await expect(lab.grid).toContainText('777');
});

test('a session cannot change the shared database', async ({ fixture, page }) => {
  const lab = await openLab(page, fixture);
  await lab.run('DELETE FROM iris');
  await expect(lab.status).toHaveText('error');
  await lab.run('SELECT count(*) FROM iris');
  await expect(lab.grid).toContainText('150');
});
