import { expectAccessible } from './support/axe.ts';
import { expect, test } from './support/test.ts';

async function openCharts(page, server) {
  await page.goto(`${server.url}/charts`);
  await expect(page.locator('.k-probe')).toHaveCount(13);
  const state = async () => JSON.parse(await page.locator('[data-output="state"]').innerText());
  return {
    state,
    /** The value of an input as the server has it. */
    input: (id) => expect.poll(async () => (await state())[id]),
    chart(name) {
      const group = page.getByRole('group', { name, exact: true });
      const plot = group.getByRole('img');
      return {
        group,
        plot,
        tooltip: group.getByRole('tooltip'),
        dimmed: group.locator('.k-dimmed'),
        clickBar: (index) => group.locator('.k-bar').nth(index).click({ force: true }),
        /** Gives the place on the page of fractions of the axes, from their origin. */
        async ruler() {
          await plot.scrollIntoViewIfNeeded();
          const { x, y, width, height } = await group.locator('.k-brush').boundingBox();
          return (across, up = 0.5) => [x + across * width, y + (1 - up) * height];
        },
      };
    },
  };
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

test.use({ viewport: { width: 1280, height: 1000 } });

test('box plots, areas and the matrix give their values to the keyboard', async ({ page, fixture }) => {
  const { chart } = await openCharts(page, fixture);
  await chart('Widths').plot.press('Home');
  await expect(chart('Widths').tooltip).toHaveText(
    /whisker 4Upper hinge 3.3Median 3Lower hinge 2.8Lower whisker 2.2Count 150Outliers 4/,
  );
  await expect(chart('Widths').group.locator('.k-box circle')).toHaveCount(4);

  for (const key of ['Home', 'End']) {
    await chart('Raw').plot.press(key);
    const fromValues = await chart('Raw').tooltip.textContent();
    await chart('Figures').plot.press(key);
    await expect(chart('Figures').tooltip).toHaveText(fromValues);
  }

  await chart('Stacked').plot.press('Home');
  await expect(chart('Stacked').tooltip).toHaveText('2001-01-01North 40South 67Online 81Total 188');
  await chart('Pairs').plot.press('Home');
  await expect(chart('Pairs').tooltip).toHaveText(/setosaSepal.Length 5.1Sepal.Width 3.5/);
  await expect(chart('Pairs').group.locator('.k-ring')).toHaveCount(12);
});

test('a click or Enter on a bar toggles it in each kind of input', async ({ page, fixture }) => {
  const { chart, input } = await openCharts(page, fixture);
  await chart('Picked').clickBar(0);
  await expect(chart('Picked').dimmed).toHaveCount(2);
  await chart('Picked').plot.press('End');
  await page.keyboard.press('Enter');
  await input('picked').toEqual(['setosa', 'virginica']);
  await expect(chart('Picked').tooltip).toContainText('Selected');
  await chart('Picked').clickBar(0);
  await input('picked').toEqual(['virginica']);
  await page.getByRole('button', { name: 'Clear Picked' }).press('Enter');
  await input('picked').toEqual([]);
  await expect(chart('Picked').plot).toBeFocused();

  // The third bar is not among the choices.
  for (const bar of [2, 1, 0]) await chart('Several').clickBar(bar);
  await input('several').toEqual(['setosa', 'versicolor']);

  for (const bar of [0, 1]) await chart('One').clickBar(bar);
  await input('one').toBe('versicolor');
  await chart('One').clickBar(1);
  await input('one').toBe(null);
});

test('a brush and a slider share a range', async ({ page, fixture }) => {
  const { chart, input } = await openCharts(page, fixture);
  const at = await chart('Lengths').ruler();
  await page.mouse.move(...at(0.25));
  await page.mouse.down();
  await page.mouse.move(...at(0.5));
  await input('sepal').toEqual([5, 6]);
  await page.mouse.up();
  await expect(page.getByRole('slider', { name: 'Sepal maximum' })).toHaveAttribute('aria-valuenow', '6');
  await expect(chart('Lengths').dimmed).toHaveCount(6);

  await drag(page, at(0.4), at(1));
  await input('sepal').toEqual([7, 8]);
  await drag(page, at(0.75), at(0.6));
  await input('sepal').toEqual([6.4, 8]);
  await page.getByRole('slider', { name: 'Sepal minimum' }).press('ArrowRight');
  await expect(chart('Lengths').group.getByRole('slider', { name: 'Brush start' })).toHaveAttribute(
    'aria-valuenow',
    '6.5',
  );
  await page.mouse.click(...at(0.1));
  await input('sepal').toEqual([4, 8]);
  await expect(chart('Lengths').dimmed).toHaveCount(0);
});

test('a brush is made, moved and cleared by keyboard', async ({ page, fixture }) => {
  const { chart, input } = await openCharts(page, fixture);
  await chart('Lengths').plot.press('Tab');
  for (const key of ['PageUp', 'Tab', 'PageDown', 'ArrowLeft']) await page.keyboard.press(key);
  await input('sepal').toEqual([5, 6.9]);
  await page.keyboard.press('Shift+Home');
  await input('sepal').toEqual([4, 5.9]);
  await page.keyboard.press('Escape');
  await input('sepal').toEqual([4, 8]);
});

test('points are brushed in two directions, and clicked for their key', async ({ page, fixture }) => {
  const { chart, input } = await openCharts(page, fixture);
  const at = await chart('Flowers').ruler();
  const about = (...ends) => ends.map((end) => expect.closeTo(end, 1));
  await drag(page, at(0.25, 0.5), at(0.5, 1));
  await input('area').toEqual({ x: about(5, 6), y: about(4, 7) });
  await drag(page, at(0.4, 0.5), at(0.4, 0));
  await input('area').toEqual({ x: about(5, 6), y: about(1, 7) });
  await page.mouse.click(...at(0.25, 0.08));
  await input('picked').toEqual(['setosa']);
  await expect(chart('Flowers').group.locator('canvas[data-points="50"]')).toBeVisible();

  const along = await chart('Lines').ruler();
  await page.mouse.click(...along(1 / 29));
  await input('day').toEqual(['2001-01-02']);
  await drag(page, along(0.5), along(1.02));
  await input('period').toEqual({
    x: [expect.closeTo(Date.UTC(2001, 0, 15, 12), -8), Date.UTC(2001, 0, 30)],
  });
  await expect(chart('Stacked').group.getByRole('slider', { name: 'Brush end' })).toHaveAttribute(
    'aria-valuetext',
    '2001-01-30',
  );
  await expectAccessible(page);
});

test('new data and a dragged brush leave recharts alone, even through an empty result', async ({
  page,
  fixture,
}) => {
  const { chart } = await openCharts(page, fixture);
  const at = await chart('Lengths').ruler();
  await page.evaluate(() => {
    window.changes = 0;
    const observer = new MutationObserver((records) => (window.changes += records.length));
    for (const frame of document.querySelectorAll('.recharts-wrapper'))
      observer.observe(frame, { subtree: true, childList: true, attributes: true, characterData: true });
    window.drawnFrames = [...document.querySelectorAll('.recharts-wrapper')];
  });
  await page.mouse.move(...at(0));
  await page.mouse.down();
  await page.mouse.move(...at(0.05));
  await expect(chart('Picked').group.getByText('No rows')).toBeVisible();
  await expect(chart('Picked').group.locator('.k-bar').first()).toBeHidden();
  await page.mouse.move(...at(0.1));
  await expect(chart('Picked').plot).toHaveAccessibleName(/1 bar$/);
  await page.mouse.move(...at(0.9), { steps: 10 });
  await expect(chart('Picked').plot).toHaveAccessibleName(/3 bars$/);
  expect(
    await page.evaluate(() => [window.changes, window.drawnFrames.every((frame) => frame.isConnected)]),
  ).toEqual([0, true]);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 380, height: 800 }, hasTouch: true });

  test('a finger brushes sideways, scrolls upwards and taps to select', async ({ page, fixture }) => {
    const { chart, input, state } = await openCharts(page, fixture);
    const device = await page.context().newCDPSession(page);
    async function swipe([x0, y0], [x1, y1]) {
      for (let step = 0; step <= 6; step++) {
        const touchPoints = [{ x: x0 + ((x1 - x0) * step) / 6, y: y0 + ((y1 - y0) * step) / 6 }];
        await device.send('Input.dispatchTouchEvent', {
          type: step ? 'touchMove' : 'touchStart',
          touchPoints,
        });
      }
      await device.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    }
    await chart('Picked').group.locator('.k-bar').first().tap({ force: true });
    await input('picked').toEqual(['setosa']);

    const at = await chart('Lengths').ruler();
    await swipe(at(0.25), at(0.75));
    await input('sepal').toEqual([5, 7]);
    const before = await page.evaluate(() => scrollY);
    await swipe(at(0.9, 0.1), at(0.9, 0.9));
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(before);
    expect((await state()).sepal).toEqual([5, 7]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
  });
});
