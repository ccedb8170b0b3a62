import { slideTo } from './support/controls.ts';
import { openGallery } from './support/gallery.ts';
import { expect, test } from './support/test.ts';

test('sliders step from their minimum, and the server sees no rounding noise', async ({ page, fixture }) => {
  const gallery = await openGallery(page, fixture);
  for (const halves of [1.5, 2.5, 3.5]) {
    await gallery.expectOnServer({ halves });
    await page.getByRole('slider', { name: 'Halves' }).press('ArrowRight');
  }
  await slideTo(page, 'Tenths', 1.2);
  await gallery.expectOnServer({ tenths: 1.2 });
});

test('a half-typed or out-of-range number is explained and not sent', async ({ page, fixture }) => {
  const { count, expectOnServer, history } = await openGallery(page, fixture);
  const explanations = { '-': /Enter a number\./, '1': /from 10 to 500/, '1.5': /whole number/ };
  for (const [typed, explanation] of Object.entries(explanations)) {
    await count.selectText();
    await count.pressSequentially(typed);
    await expect(count).toHaveAccessibleDescription(explanation);
    await expect(count).toHaveAttribute('aria-invalid', 'true');
  }
  await count.selectText();
  await count.pressSequentially('1250');
  await expect(count).toHaveValue('1250');
  expect((await history()).count).toEqual(['20', '12', '125']);
  await count.fill('');
  await expectOnServer({ count: null });
  await expect(count).toHaveAttribute('aria-invalid', 'false');
});

test.describe('west of Greenwich', () => {
  test.use({ timezoneId: 'America/Los_Angeles' });

  test('only whole dates, in range and in order, are sent', async ({ page, fixture }) => {
    const { expectOnServer, history } = await openGallery(page, fixture);
    const day = page.getByLabel('Day', { exact: true });
    await day.pressSequentially('02');
    await expect(day).toHaveAccessibleDescription(/complete date/);
    await page.keyboard.type('292024');
    await expectOnServer({ day: '2024-02-29' });
    await day.fill('2019-12-31');
    await expect(day).toHaveAccessibleDescription('Enter Jan 1, 2020 or later.');

    await page.getByLabel('Stay start').pressSequentially('03102024');
    await page.getByLabel('Stay end').fill('2024-03-05');
    await expect(page.getByText('The start is after the end')).toBeVisible();
    await page.getByLabel('Stay start').fill('2024-03-01');
    expect(await history()).toMatchObject({
      day: ['2024-02-29'],
      stay: [',', '2024-03-10,', '2024-03-01,2024-03-05'],
    });
  });
});

test('a multi-select of 10,000 choices is searched and edited by keyboard and pointer', async ({
  page,
  fixture,
}) => {
  const { towns, expectOnServer } = await openGallery(page, fixture);
  const options = page.getByRole('listbox', { name: 'Towns' }).getByRole('option');
  await towns.click();
  await expect(options).toHaveCount(200);
  await expect(page.getByText('9,803 more')).toBeVisible();
  for (const chosen of [['00601'], [], ['00601']]) {
    await options.nth(2).click();
    await expectOnServer({ towns: chosen });
  }
  await expect(options.nth(2)).toHaveAttribute('aria-selected', 'true');
  await towns.pressSequentially('zur');
  await towns.press('Enter');
  await expect(towns).toHaveValue('');
  await towns.pressSequentially('9999');
  await towns.press('Enter');
  await expectOnServer({ towns: ['Zürich', '00601', 'Town 9999'] });

  await towns.pressSequentially('nowhere');
  await expect(page.getByText('Nothing matches.')).toBeVisible();
  await towns.press('Escape');
  await towns.press('Backspace');
  await expectOnServer({ towns: ['Zürich', '00601'] });
  // Leaving does not choose what was highlighted.
  await towns.pressSequentially('sao');
  await towns.press('Tab');
  await page.getByRole('button', { name: 'Remove Zürich' }).click();
  await expectOnServer({ towns: ['00601'] });
  await expect(towns).toBeFocused();
});

test('a switch and a radio group work by keyboard', async ({ page, fixture }) => {
  const { expectOnServer } = await openGallery(page, fixture);
  await page.getByRole('switch', { name: 'Live updates' }).press('Space');
  await page
    .getByRole('radiogroup', { name: 'Size' })
    .getByRole('radio', { checked: true })
    .press('ArrowDown');
  await expectOnServer({ live: true, size: 'Medium' });
});

test('choices and bounds from a query cause one run and no flash of stale values', async ({
  page,
  fixture,
}) => {
  const { species, choice, history } = await openGallery(page, fixture);
  await page.getByLabel('Petal width').selectOption('0.4');
  await expect(choice).toHaveText('Run 2: setosa 0.4 4.3,5.8');
  const shown = await choice.evaluateHandle((output) => {
    const states = new Set<string>();
    new MutationObserver(() => {
      const [species, petal] = document.querySelectorAll('select');
      const sepal = document.querySelector('.k-field-reading')?.textContent;
      const busy = output.parentElement?.ariaBusy === 'true' ? ' (dimmed)' : '';
      states.add(`${species?.value} ${petal?.value} ${sepal} | ${output.textContent}${busy}`);
    }).observe(document.body, { subtree: true, attributes: true, characterData: true, childList: true });
    return states;
  });
  await species.selectOption('virginica');
  await expect(choice).toHaveText('Run 3: virginica 1.4 4.9,7.9');
  expect(await shown.evaluate((states) => [...states].filter((state) => !state.endsWith('5.8')))).toEqual([
    'virginica 0.4 4.3 to 5.8 cm | Run 2: setosa 0.4 4.3,5.8 (dimmed)',
    'virginica 1.4 4.9 to 7.9 cm | Run 2: setosa 0.4 4.3,5.8 (dimmed)',
    'virginica 1.4 4.9 to 7.9 cm | Run 3: virginica 1.4 4.9,7.9',
  ]);
  expect((await history()).choice).toEqual([
    'setosa 0.1 4.3,5.8',
    'setosa 0.4 4.3,5.8',
    'virginica 1.4 4.9,7.9',
  ]);
});

test('a hidden tab runs nothing, and comes back as it was left', async ({ page, fixture }) => {
  const { tab, history } = await openGallery(page, fixture);
  expect((await history()).tab).toEqual([]);
  await tab('Overview').press('ArrowRight');
  await expect(tab('Flowers')).toBeFocused();
  await expect(page.getByRole('tabpanel', { name: 'Flowers' })).toContainText('Size Small');
  const grid = page.getByRole('grid');
  const header = grid.getByRole('columnheader', { name: 'Petal.Length' });
  await header.click();
  await expect(header).toHaveAttribute('aria-sort', 'ascending');
  await grid.hover();
  await page.mouse.wheel(0, 100_000);
  const lastRow = grid.locator('[aria-rowindex="151"]');
  await expect(lastRow).toContainText('6.9');

  await tab('Flowers').press('Home');
  await page.getByRole('radio', { name: 'Medium' }).check();
  await page.getByRole('radio', { name: 'Large' }).check();
  expect((await history()).tab).toEqual(['Small']);
  await tab('Overview').press('ArrowLeft');
  await expect(tab('Faults')).toHaveAttribute('aria-selected', 'true');
  await tab('Flowers').click();
  await expect(page.getByText('Size Large')).toBeVisible();
  await expect(header).toHaveAttribute('aria-sort', 'ascending');
  await grid.scrollIntoViewIfNeeded();
  await expect(lastRow).toBeInViewport();
  await expect(page.locator('canvas[data-points="150"]')).toBeVisible();
});

test('progress is idle, running, failed or invalid', async ({ page, fixture }) => {
  const { tab } = await openGallery(page, fixture);
  const progress = page.getByRole('group', { name: 'Work done' });
  await expect(progress).toContainText('Not running');
  await page.getByRole('button', { name: 'Work', exact: true }).click();
  await expect(progress.getByRole('progressbar')).toHaveAttribute('value', '0.25');
  await expect(progress).toContainText('Reading25%');
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(progress).toContainText('Not running');

  await tab('Faults').click();
  const meter = page.getByRole('group', { name: 'Meter' });
  await expect(meter.getByRole('alert')).toBeVisible();
  await page.getByRole('switch').check();
  await expect(meter.getByRole('status')).toHaveText('Switch off live updates.');
});

test('the theme follows the system unless forced, and one plain rule overrides it', async ({
  page,
  fixture,
}) => {
  await openGallery(page, fixture);
  const [light, dark] = ['rgb(246, 247, 249)', 'rgb(14, 17, 23)'];
  // Before Kirari's own styles, where a tie would be lost.
  await page.evaluate(() =>
    document.head.insertAdjacentHTML(
      'afterbegin',
      '<style>:root { --k-accent: rgb(1, 2, 3); --k-radius: 3px }</style>',
    ),
  );
  for (const [colorScheme, forced, background] of [
    ['light', '', light],
    ['dark', '', dark],
    ['dark', 'light', light],
    ['light', 'dark', dark],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.evaluate((theme) => document.documentElement.setAttribute('data-theme', theme), forced);
    await expect(page.locator('body')).toHaveCSS('background-color', background);
    await expect(page.locator('html')).toHaveCSS('color-scheme', forced || 'light dark');
    await expect(page.locator('.k-primary')).toHaveCSS('background-color', 'rgb(1, 2, 3)');
    await expect(page.locator('.k-sidebar')).toHaveCSS('border-radius', '3px');
  }
});
