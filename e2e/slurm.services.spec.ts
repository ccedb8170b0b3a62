import { serviceVariable } from '../scripts/services/for-tests.js';
import { expectRows, slideTo } from './support/controls.ts';
import { openLab } from './support/lab.ts';
import { isAlive, workersOf } from './support/processes.ts';
import { jobOf, queuedJobs } from './support/slurm.ts';
import { expect, test, workerPid } from './support/test.ts';

const env = { KIRARI_CONFIG: 'e2e/support/slurm.config.ts', JOB_NAME: `browser${process.pid}` };
const jobs = () => queuedJobs(env.JOB_NAME);

test.beforeAll(() => void serviceVariable('slurm', 'KIRARI_TEST_SLURM_PARTITION'));

test('/iris runs in a Slurm job, Cancel included', async ({ page, serve }) => {
  const server = await serve({}, { root: '.', env });
  await page.goto(`${server.url}/iris`);
  await expectRows(page, 150);
  const pid = await workerPid(page);
  const job = jobOf(pid);
  expect(jobs()).toContain(job);
  expect(workersOf(server.pid)).toEqual([]);

  const run = page.getByRole('button', { name: 'Run query' });
  await slideTo(page, 'Sepal length minimum', 5);
  await slideTo(page, 'Sepal length maximum', 6);
  await run.click();
  await expectRows(page, 67);

  // No query over 150 rows is slow enough to cancel, unless its worker stands still.
  process.kill(pid, 'SIGSTOP');
  await slideTo(page, 'Sepal length maximum', 5.9);
  await run.click();
  await expect(run).toHaveAttribute('aria-busy', 'true');
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(run).toHaveAttribute('aria-busy', 'false');
  await expect.poll(() => isAlive(pid)).toBe(false);

  await run.click();
  await expectRows(page, 61);
  expect(jobs()).toContain(jobOf(await workerPid(page)));
  // The first job is kept for a new process, so Cancel costs no second wait in the queue.
  expect(jobs()).toContain(job);

  expect(await server.stop()).toBe(0);
  await expect.poll(jobs).toEqual([]);
});

test('an endless query in a Slurm job is cancelled', async ({ page, serve }) => {
  const server = await serve({}, { env });
  const lab = await openLab(page, server);
  const pid = await lab.pid();
  expect(jobs()).toContain(jobOf(pid));
  await lab.runEndless();
  await lab.expectTicks();
  await lab.cancel.click();
  await expect.poll(() => isAlive(pid)).toBe(false);
  await lab.expectAnswers();
  expect(jobs()).toContain(jobOf(await lab.pid()));

  await lab.runEndless();
  await server.stop('SIGINT');
  await expect.poll(jobs).toEqual([]);
});
