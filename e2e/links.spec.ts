import { openGallery } from './support/gallery.ts';
import { expect, test, workerPid } from './support/test.ts';

const LINK =
  '#kirari=1&count=42&towns=(Z%C3%BCrich,00601)&stay=(2024-03-01,null)&species=virginica&petal=~2.1&sepal=(6,7.5)';

test('a copied link holds only what differs, and opens in one run', async ({
  page,
  context,
  fixture,
  newVisitor,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const gallery = await openGallery(page, fixture);
  await gallery.count.fill('42');
  await page.getByRole('switch').check();
  await page.getByRole('switch').uncheck();
  await gallery.species.selectOption('virginica');
  await page.getByLabel('Petal width').selectOption('2.1');
  await page
    .getByLabel('Notes')
    .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('a') });
  await page.getByRole('button', { name: 'Work', exact: true }).click();
  await page.reload();
  await expect(page.getByText('a.txt')).toBeVisible();
  await page.getByRole('button', { name: 'Copy link' }).click();
  await expect(page.getByText('Link copied')).toBeVisible();
  const link = new URL(await page.evaluate(() => navigator.clipboard.readText()));
  expect(link.href).toBe(`${fixture.url}/gallery#kirari=1&species=virginica&petal=~2.1&count=42`);

  const colleague = await openGallery(await newVisitor(), fixture, link.hash);
  await expect(colleague.count).toHaveValue('42');
  expect((await colleague.history()).choice).toEqual(['virginica 2.1 4.9,7.9']);
  await expect(colleague.notices).toHaveCount(0);
});

test('without a clipboard the link is shown, selected', async ({ page, fixture }) => {
  await page.addInitScript('delete Navigator.prototype.clipboard');
  await openGallery(page, fixture);
  await page.getByRole('button', { name: 'Copy link' }).click();
  const box = page.getByRole('textbox', { name: 'Copy this link' });
  await expect(box).toHaveValue(`${fixture.url}/gallery#kirari=1`);
  await expect(box).toBeFocused();
});

for (const way of ['pasted into the open page', 'followed from another page']) {
  test(`a link ${way} wins over the tab's inputs, but not over later edits`, async ({ page, fixture }) => {
    const gallery = await openGallery(page, fixture);
    const pid = await workerPid(page);
    await gallery.count.fill('77');
    await page.getByRole('switch').check();
    await gallery.expectOnServer({ count: 77, live: true });
    const pasted = way.startsWith('pasted');
    if (!pasted) await page.goto(`${fixture.url}/files`);

    await page.goto(`${fixture.url}/gallery${LINK}`);
    await expect(gallery.choice).toHaveText(`Run ${pasted ? 2 : 1}: virginica 2.1 6,7.5`);
    await gallery.expectOnServer({
      count: 42,
      live: false,
      towns: ['Zürich', '00601'],
      stay: ['2024-03-01', null],
    });
    await expect(gallery.count).toHaveValue('42');
    await expect(gallery.notices).toHaveCount(0);
    expect((await workerPid(page)) === pid).toBe(pasted);

    await gallery.count.fill('43');
    await gallery.expectOnServer({ count: 43 });
    await page.reload();
    await expect(gallery.count).toHaveValue('43');
    await expect(gallery.choice).toContainText('virginica 2.1 6,7.5');
  });
}

test('unknown and invalid values are left out and named', async ({ page, fixture }) => {
  const link = '#kirari=1&size=Large&count=9999&gone=1&run=3&live=yes&petal=~7';
  const { notices, choice, expectOnServer } = await openGallery(page, fixture, link);
  await expectOnServer({ size: 'Large', count: 20, live: false });
  await expect(choice).toHaveText('Run 1: setosa 0.1 4.3,5.8');
  const named = (await notices.allInnerTexts()).join().match(/(?<=“)\w+/g);
  expect(named).toEqual(['count', 'gone', 'run', 'live', 'petal']);
  await expect(page.getByText('Not running')).toBeVisible();
});

test('a damaged or newer link gives a message and changes nothing', async ({ page, fixture }) => {
  const { notices, count } = await openGallery(page, fixture, '#kirari=1&count=42&sepal=(5,');
  await expect(notices).toContainText('damaged');
  await expect(count).toHaveValue('20');
  await count.fill('30');
  await page.goto(`${fixture.url}/gallery#kirari=2&count=42`);
  await expect(notices.nth(1)).toContainText('newer version');
  await expect(count).toHaveValue('30');
});

test('a link survives signing in', async ({ page, serve }) => {
  const token = 'a-token-for-these-tests';
  const server = await serve({}, { env: { FIXTURE_TOKEN: token } });
  await page.goto(`${server.url}/gallery${LINK}`);
  await page.getByLabel('Access token').fill(token);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await expect(page.getByRole('spinbutton', { name: 'Count' })).toHaveValue('42');
});
