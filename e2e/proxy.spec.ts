import { findNginx, NO_NGINX } from '../scripts/lib/nginx.js';
import { expectRows, slideTo } from './support/controls.ts';
import { openLab } from './support/lab.ts';
import { startNginx } from './support/nginx.ts';
import { workersOf } from './support/processes.ts';
import { expect, test } from './support/test.ts';

let proxy;

test.beforeEach(() => {
  if (findNginx()) return;
  if (process.env.CI === 'true') throw new Error(NO_NGINX);
  console.error(`\n${NO_NGINX}\n`);
  test.skip(true, NO_NGINX);
});
test.afterEach(() => proxy?.stop());

async function twoBehindNginx(serve, changes = {}) {
  const config = { trustedProxies: ['127.0.0.1'], workers: { spares: 0 } };
  const servers = await Promise.all([serve(config), serve(config)]);
  proxy = await startNginx(test.info().outputPath('nginx'), {
    '127.0.0.1:3001;': `127.0.0.1:${servers[0].port};`,
    '127.0.0.1:3002;': `127.0.0.1:${servers[1].port};`,
    ...changes,
  });
  await proxy.ready();
  return servers;
}

test('visitors stick to one server, and carry on at the other when it stops', async ({ page, serve }) => {
  const servers = await twoBehindNginx(serve);
  const lab = await openLab(page, proxy);
  await slideTo(page, 'Number', 7);
  await lab.expectAnswers();
  const pid = await lab.pid();
  for (let reloads = 0; reloads < 4; reloads++) {
    await page.reload();
    expect(await lab.pid()).toBe(pid);
  }

  const own = servers.find((server) => workersOf(server.pid).includes(pid));
  const other = servers.find((server) => server !== own);
  expect(workersOf(other.pid)).toEqual([]);
  expect(await own.stop()).toBe(0);
  await expect(async () => expect(workersOf(other.pid)).toContain(await lab.pid())).toPass();
  await expect(lab.square).toContainText('49');
  await expect(lab.slider).toHaveAttribute('aria-valuenow', '7');
  await expect(lab.clicks).toHaveText('0');
  await lab.expectAnswers();
  expect(proxy.accessLog()).toContain('" 101 ');
  expect(proxy.accessLog()).not.toContain('" 400 ');
});

test('a proxy that blocks WebSocket leaves polling, and results still stream', async ({ page, serve }) => {
  await twoBehindNginx(serve, { 'Upgrade $http_upgrade;': 'Upgrade "";' });
  const lab = await openLab(page, proxy);
  const counting = 'WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT n FROM c';
  await lab.run(`${counting} LIMIT 200000`);
  await expectRows(page, 200_000);

  // This one never ends, so any row that shows has been streamed.
  await lab.run(`${counting} WHERE n % 5000 = 0`);
  await expect(lab.grid.getByRole('gridcell', { name: /^10,?000$/ })).toBeVisible();
  await lab.cancel.click();
  await lab.expectAnswers();
  expect(proxy.accessLog()).toContain('transport=polling');
  expect(proxy.accessLog()).not.toContain('" 101 ');
});
