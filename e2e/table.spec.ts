import { expectAccessible } from './support/axe.ts';
import { expect, test, workerPid } from './support/test.ts';

async function open(page, server, name, search = '') {
  await page.goto(`${server.url}/table?${search}`);
  const grid = page.getByRole('grid', { name });
  const row = (number) => grid.locator(`[aria-rowindex="${number + 1}"]`);
  return {
    grid,
    row,
    cells: (number) => row(number).getByRole('gridcell'),
    header: (name) => grid.getByRole('columnheader', { name, exact: true }),
    filter: (name) => page.getByRole('searchbox', { name: `Filter ${name}` }),
    expectCount: (count) => expect(grid).toHaveAttribute('aria-rowcount', String(count + 1), SLOW),
    scrollTo: (share) =>
      grid.evaluate((element, at) => (element.scrollTop = element.scrollHeight * at), share),
    source: (text) => page.getByRole('textbox', { name: 'SQL' }).fill(text),
    keys: page.locator('[data-output="keys"]'),
  };
}

const SLOW = { timeout: 20_000 };
const upTo = (count) => `WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < ${count})`;
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

test.use({
  viewport: { width: 1000, height: 1100 },
  timezoneId: 'America/Los_Angeles',
  locale: 'en-US',
  permissions: ['clipboard-read', 'clipboard-write'],
});

test.describe('a windowed table', () => {
  test('reaches the last of 3,000,000 flights, sorted and filtered, in a few requests', async ({
    page,
    fixture,
  }) => {
    test.slow();
    let requests = 0;
    page.on('websocket', (socket) =>
      socket.on('framesent', ({ payload }) => (requests += Number(payload.includes('"window"')))),
    );
    const flights = await open(page, fixture, 'Browsed');
    await flights.expectCount(3_000_000);
    await flights.grid.press('Control+End');
    await expect(flights.cells(3_000_000).last()).toHaveText(/^[A-Z]{3}$/, SLOW);

    await flights.header('distance').click();
    await flights.header('distance').click();
    await expect(flights.cells(1).nth(2)).toHaveText('4962', SLOW);
    requests = 0;
    await flights.grid.evaluate(async (grid) => {
      for (let step = 1; step <= 40; step++) {
        grid.scrollTop = (grid.scrollHeight * step) / 40;
        await new Promise(requestAnimationFrame);
      }
    });
    await expect(flights.cells(3_000_000).nth(2)).toHaveText('21', SLOW);
    expect(requests).toBeLessThan(20);

    await flights.filter('distance').fill('300..1500');
    await flights.expectCount(1_966_123);
    await expect(flights.cells(1).nth(2)).toHaveText(/^1(49\d|500)$/);
    await flights.filter('distance').fill('far');
    await expect(flights.filter('distance')).toHaveAttribute('aria-invalid', 'true');
    await flights.filter('distance').fill('');
    await flights.filter('origin').fill('ord');
    await flights.expectCount(166_341);
    await flights.filter('origin').fill('%');
    await expect(page.getByText('No rows')).toBeVisible(SLOW);
  });

  test('keeps its sort and filter through a reload and a killed worker', async ({ page, fixture }) => {
    const numbers = await open(page, fixture, 'Browsed');
    await numbers.source(`${upTo(50_000)} SELECT n, -n AS minus FROM c`);
    await numbers.header('minus').click();
    await numbers.filter('n').fill('>10000');
    await numbers.expectCount(40_000);
    await numbers.scrollTo(0.5);

    await page.reload();
    await expect(numbers.filter('n')).toHaveValue('>10000');
    await expect(numbers.header('minus')).toHaveAttribute('aria-sort', 'ascending');
    await expect(numbers.cells(1)).toHaveText(['50000', '-50000']);

    process.kill(await workerPid(page), 'SIGKILL');
    await numbers.scrollTo(1);
    await expect(numbers.cells(40_000)).toHaveText(['10001', '-10001'], SLOW);
  });

  test('fetches the rows that were scrolled to while the connection was down', async ({ page, fixture }) => {
    let down = false;
    let current;
    await page.route(/transport=polling/, (route) => route.abort());
    await page.routeWebSocket(/_kirari/, (socket) =>
      down ? socket.close() : (current = socket.connectToServer()),
    );
    const numbers = await open(page, fixture, 'Browsed');
    await numbers.source(`${upTo(9000)} SELECT n FROM c`);
    await numbers.expectCount(9000);
    down = true;
    await current.close();
    await numbers.scrollTo(1);
    await expect(numbers.cells(9000)).toHaveText('');
    down = false;
    await expect(numbers.cells(9000)).toHaveText('9000', SLOW);
  });

  test('shows an error as an alert, and recovers', async ({ page, fixture }) => {
    const numbers = await open(page, fixture, 'Browsed');
    const alert = page.getByRole('group', { name: 'Browsed' }).getByRole('alert');
    await numbers.source('SELECT * FROM nowhere');
    await expect(alert).toBeVisible();

    await numbers.source(`${upTo(3000)} SELECT n, CASE n WHEN 2999 THEN json('x' || n) END AS bad FROM c`);
    await numbers.expectCount(3000);
    await numbers.scrollTo(1);
    await alert.getByRole('button', { name: 'Try again' }).click();
    await expect(alert).toBeVisible();
    await numbers.filter('n').fill('<=2');
    await expect(numbers.cells(2)).toHaveText(['2', 'NULL']);
    await expect(alert).toBeHidden();
  });
});

test('of 500 columns only those in view are drawn, and the last can be reached', async ({
  page,
  fixture,
}) => {
  const wide = await open(page, fixture, 'Browsed');
  await wide.source(`SELECT ${Array.from({ length: 500 }, (_, at) => `${at} a${at}`)}`);
  await expect(wide.cells(1).first()).toHaveText('0');
  await wide.grid.press('Control+End');
  await expect(wide.cells(1).last()).toHaveText('499');
  expect(await wide.cells(1).count()).toBeLessThan(30);
  await expect(wide.filter('a499')).toBeInViewport();
  expect((await wide.cells(1).last().boundingBox()).x).toBe((await wide.header('a499').boundingBox()).x);
  await wide.filter('a250').focus();
  await expect(wide.header('a250')).toBeInViewport();
});

test('formats apply to the values that they suit, and shift no date', async ({ page, fixture }) => {
  const orders = await open(page, fixture, 'Orders');
  await expect(orders.grid.getByRole('columnheader')).toHaveText(['Item', 'price', 'placed']);
  await expect(orders.cells(1)).toHaveText(['Pears', '$1,234.50', 'Mar 1, 2024']);
  await expect(orders.cells(2)).toHaveText(['=1+1', '-$2.00', 'Mar 2, 2024']);
  await expect(orders.cells(4)).toHaveText(['Figs', '$7.00', 'soon']);
});

test('a column is resized by pointer and by keyboard, without being sorted', async ({ page, fixture }) => {
  const orders = await open(page, fixture, 'Orders');
  await expect(page.getByText('3,000,000 rows')).toBeVisible();
  const width = async () => (await orders.header('Item').boundingBox()).width;
  const { x, y } = await orders.header('Item').boundingBox();
  await page.mouse.move(x + 137, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + 237, y + 10, { steps: 3 });
  await page.mouse.up();
  expect(await width()).toBe(240);
  await orders.grid.press('Shift+ArrowLeft');
  expect(await width()).toBe(224);
  await expect(orders.header('Item')).toHaveAttribute('aria-sort', 'none');
});

test('selected rows reach the server as keys, survive a sort, and copy safely', async ({ page, fixture }) => {
  const orders = await open(page, fixture, 'Orders');
  await orders.row(1).click();
  await orders.row(3).click({ modifiers: ['Shift'] });
  await expect(orders.keys).toHaveText('[1,2,3]');
  await expectAccessible(page);
  await page.keyboard.press('Space');
  await orders.header('price').click();
  await expect(orders.grid.getByRole('row', { selected: true })).toHaveText([/=1\+1/, /Pears/]);

  await page.keyboard.press('Control+c');
  await expect(page.getByText('Copied 2 rows')).toBeVisible();
  expect(await clipboard(page)).toBe("'=1+1\t-2\t2024-03-02 23:30:00\nPears\t1234.5\t2024-03-01");

  await page.keyboard.press('Escape');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Control+c');
  await expect.poll(() => clipboard(page)).toBe('-2');
  await page.keyboard.press('Shift+ArrowDown');
  await expect(orders.keys).toHaveText('[2,3]');
  await page.keyboard.press('Control+a');
  await expect(orders.keys).toHaveText('[2,3,4,1]');
});

test('without multiple, one row is selected at a time; a wrong rowKey is named', async ({
  page,
  fixture,
}) => {
  const orders = await open(page, fixture, 'Orders', 'single=1');
  await orders.row(1).click();
  await orders.row(4).click();
  await expect(orders.keys).toHaveText('[4]');
  await open(page, fixture, 'Orders', 'rowKey=nope');
  await expect(page.getByText('set “rowKey” to one of these columns: id, item')).toBeVisible();
});
