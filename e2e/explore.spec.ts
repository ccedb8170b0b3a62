import { execFile, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import type { Page } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { expectAccessible } from './support/axe.ts';
import { expectRows, slideTo } from './support/controls.ts';
import { type ServerProcess, watchServer } from './support/server-process.ts';
import { expect, test, workerPid } from './support/test.ts';

const CLI = resolve('dist/cli.js');
const IRIS = resolve('data/iris.csv');
const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n';

let root: string;
let server: ServerProcess | undefined;
const folder = (name: 'work' | 'tmp') => join(root, name);
const options = () => ({
  cwd: folder('work'),
  env: { ...process.env, PORT: '0', HOST: '127.0.0.1', TMPDIR: folder('tmp') },
});
const contents = () =>
  readdirSync(folder('work')).map((name) => [name, readFileSync(join(folder('work'), name), 'base64')]);

test.beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'explore-test-'));
  for (const name of ['work', 'tmp'] as const) mkdirSync(folder(name));
});
test.afterEach(async () => {
  await server?.stop('SIGINT');
  server = undefined;
  rmSync(root, { recursive: true, force: true });
});

const kirari = (...args: string[]) =>
  promisify(execFile)(process.execPath, [CLI, ...args], { ...options(), timeout: 30_000 });
const explore = async (...args: string[]) =>
  (server = await watchServer(spawn(process.execPath, [CLI, 'explore', ...args], options())));
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const csv = (name: string, text: string) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

async function runSql(page: Page, text: string) {
  await page.getByRole('textbox', { name: 'SQL' }).fill(text);
  await button(page, 'Run query').click();
}

async function downloadedLines(page: Page) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download CSV').click()]);
  return readFileSync(await download.path(), 'utf8')
    .trim()
    .split(/\r?\n/);
}

test('a CSV file is filtered, charted, queried and downloaded, and nothing is left behind', async ({
  page,
}) => {
  const { url, stop } = await explore(IRIS);
  expect((await fetch(`${url}/healthz`)).status).toBe(200);
  await page.goto(url);
  await expectRows(page, 150);
  await expect(page.getByRole('img', { name: 'Distribution of Petal.Width' })).toBeVisible();
  await expect(page.locator('.k-chart')).toHaveCount(2);
  await expectAccessible(page);

  await slideTo(page, 'Sepal.Length minimum', 5);
  await slideTo(page, 'Sepal.Length maximum', 6);
  await expectRows(page, 67);
  await page.getByRole('checkbox', { name: 'setosa' }).check();
  await expectRows(page, 30);
  expect(await downloadedLines(page)).toHaveLength(31);
  for (const type of ['Bars', 'Line', 'Area', 'Box plot', 'Scatter']) {
    await page.getByLabel('Chart type').selectOption(type);
    await expect(page.locator('[data-output=chart]')).toHaveAttribute('aria-busy', 'false');
    await expect(page.getByRole('alert')).toHaveCount(0);
  }

  await runSql(page, 'SELECT nonsense FROM iris');
  await expect(page.getByRole('alert')).toHaveText('no such column: nonsense');
  await page
    .getByRole('textbox', { name: 'SQL' })
    .fill('SELECT Species, count(*) AS n FROM iris GROUP BY 1;');
  await page.keyboard.press('Control+Enter');
  await expectRows(page, 3);
  expect(await downloadedLines(page)).toContain('virginica,50');
  await button(page, 'Back to the table').click();
  await button(page, 'Clear 2 filters').click();
  await expectRows(page, 150);

  expect(await stop()).toBe(0);
  expect([...contents(), ...readdirSync(folder('tmp'))]).toEqual([]);
});

for (const engine of ['sqlite', 'duckdb']) {
  test(`on ${engine}, own tables are private and survive a cancel, and the source stays as it was`, async ({
    page,
    newVisitor,
  }) => {
    await kirari('import', IRIS, '--db', `${engine}:flowers.bin`);
    const before = contents();
    const { url, stop } = await explore('flowers.bin');
    await page.goto(url);
    await expectRows(page, 150);
    await runSql(page, 'DELETE FROM iris');
    await expect(page.getByRole('alert')).toContainText('never changes its source');
    await runSql(page, 'CREATE TABLE "my ""own""" AS SELECT * FROM iris LIMIT 7');
    await button(page, 'my "own"').click();
    await expectRows(page, 7);

    const upload = page.getByLabel('Upload files');
    await upload.setInputFiles([csv('iris.csv', 'a;b\n1;x\n'), csv('pets.csv', 'name,legs\ncat,4\nhen,2\n')]);
    await expect(button(page, 'iris_upload')).toBeVisible();
    await expect(page.getByText(/is the table iris_upload.*semicolon between cells/)).toBeVisible();
    await expectRows(page, 2);
    await upload.setInputFiles(csv('pets.csv', 'name,legs\ncat,4\nhen,2\nant,6\n'));
    await expectRows(page, 3);

    expect(await workerPid(page)).toBeGreaterThan(0);
    await runSql(page, ENDLESS);
    await button(page, 'Cancel').click();
    await expect(button(page, 'Run query')).toHaveAttribute('aria-busy', 'false');
    await runSql(page, 'SELECT name FROM pets, "my ""own"""');
    await expectRows(page, 21);

    const other = await newVisitor();
    await other.goto(url);
    await expectRows(other, 150);
    await runSql(other, 'SELECT * FROM pets');
    await expect(other.getByRole('alert')).toContainText('pets');
    await stop();
    expect(contents()).toEqual(before);
  });
}

test('a file dropped anywhere is read, and a doubt about it is settled on the page', async ({ page }) => {
  await page.goto((await explore(IRIS)).url);
  await expectRows(page, 150);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['day,n\n03/04/2024,1\n05/06/2024,2\n'], 'days.csv'));
    return transfer;
  });
  await page.getByRole('heading', { level: 1 }).dispatchEvent('drop', { dataTransfer });
  await expect(page.getByRole('alert')).toContainText('Set “Date order” to');
  await page.getByLabel('Date order').selectOption('Day first');
  await expectAccessible(page);
  await button(page, 'Read again').click();
  await expect(page.getByRole('gridcell', { name: '2024-04-03' })).toBeVisible();
});

test('a database in WAL mode is explored beside a file, and gains no files', async ({ page }) => {
  new Sqlite(join(folder('work'), 'shop.db'))
    .exec('PRAGMA journal_mode = WAL; CREATE TABLE shop AS SELECT 1 AS a')
    .close();
  const before = contents();
  for (const more of [[], [IRIS]]) {
    const { url, stop } = await explore('shop.db', ...more);
    await page.goto(url);
    await expectRows(page, more.length > 0 ? 150 : 1);
    await expect(button(page, 'shop')).toBeVisible();
    await stop();
    expect(contents()).toEqual(before);
  }
});

test('a token keeps others out', async () => {
  const token = 'a-token-for-this-test-alone';
  const { url } = await explore(IRIS, '--token', token);
  expect((await fetch(url)).status).toBe(401);
  expect((await fetch(url, { headers: { authorization: `Bearer ${token}` } })).status).toBe(200);
});

test('sources that cannot work are refused with the reason', async () => {
  await kirari('import', IRIS, '--db', 'sqlite:a.db');
  writeFileSync(join(folder('work'), 'broken.db'), 'SQLite format 3\0'.padEnd(5000, 'x'));
  await expect(kirari('explore', 'none.csv')).rejects.toThrow('There is no file at none.csv');
  await expect(kirari('explore', 'a.db', 'broken.db')).rejects.toThrow('both databases');
  await expect(kirari('explore', 'broken.db')).rejects.toThrow(/kirari: .*not a database/);
  await expect(kirari('explore', IRIS, 'postgres://127.0.0.1/shop')).rejects.toThrow(
    'cannot be explored beside shop',
  );
  await expect(kirari('explore', IRIS, IRIS)).rejects.toThrow('would be named iris');
  expect(readdirSync(folder('tmp'))).toEqual([]);
});

test('the examples link to it at /explore, and an app has none unless it asks', async ({
  page,
  examples,
  fixture,
}) => {
  await page.goto(examples.url);
  await page.getByRole('navigation').getByRole('link', { name: 'Explore' }).click();
  await button(page, 'iris').click();
  await expectRows(page, 150);
  expect((await fetch(`${fixture.url}/explore`)).status).toBe(404);
});
