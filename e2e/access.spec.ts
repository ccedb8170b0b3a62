import { openLab } from './support/lab.ts';
import { workersOf } from './support/processes.ts';
import { expect, test, workerPid } from './support/test.ts';

const TOKEN = 'a-token-for-these-tests';

async function watchViolations(page) {
  const violations = [];
  await page.exposeFunction('violated', (what) => violations.push(what));
  await page.addInitScript(
    "addEventListener('securitypolicyviolation', (e) => violated(`${e.violatedDirective} ${e.blockedURI} ${e.sourceFile}`))",
  );
  return violations;
}

async function signIn(page, token) {
  await page.getByLabel('Access token').fill(token);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

test('a shared token closes the app until it is typed, and no secret reaches a URL or the log', async ({
  page,
  serve,
}) => {
  const server = await serve(
    { logLevel: 'debug', workers: { spares: 0 } },
    { env: { FIXTURE_TOKEN: TOKEN } },
  );
  const urls = [];
  let sessionToken;
  page.on('request', (request) => urls.push(request.url()));
  page.on('websocket', (socket) => {
    urls.push(socket.url());
    socket.on('framereceived', ({ payload }) => (sessionToken ??= /"token":"(.+?)"/.exec(`${payload}`)?.[1]));
  });
  expect((await page.goto(`${server.url}/whoami`))?.status()).toBe(401);
  await signIn(page, 'a wrong guess');
  await expect(page.getByRole('alert')).toHaveText('That is not the token.');
  expect(workersOf(server.pid)).toEqual([]);
  await signIn(page, TOKEN);
  await expect(page.getByText(/You are token:/)).toBeVisible();

  sessionToken = undefined;
  const lab = await openLab(page, server);
  const pid = await lab.pid();
  const response = await page.reload();
  expect(response?.headers()['cache-control']).toContain('private');
  expect(await lab.pid()).toBe(pid);
  const script = urls.find((url) => url.includes('/_next/static/'));
  expect((await fetch(script)).status).toBe(401);

  const cookies = await page.context().cookies();
  expect(cookies).toMatchObject([{ httpOnly: true, sameSite: 'Lax', path: '/team' }]);
  expect(cookies[0]?.value).not.toContain(TOKEN);
  expect(server.output()).toContain('session started');
  expect(sessionToken).toMatch(/.{22}/);
  for (const secret of [TOKEN, sessionToken, cookies[0]?.value])
    expect(urls.join() + server.output()).not.toContain(secret);

  // The token is changed, which signs everyone out.
  await server.stop();
  await serve({}, { port: server.port, env: { FIXTURE_TOKEN: `new-${TOKEN}` } });
  await expect(page.getByText('Reload the page to sign in again')).toBeVisible();
});

test('pages run under a policy that forbids other inline scripts', async ({ page, examples, fixture }) => {
  const violations = await watchViolations(page);
  for (const path of ['/iris', '/flights']) {
    await page.goto(examples.url + path);
    await workerPid(page);
    await expect(page.getByRole('img', { name: 'Loading' })).toHaveCount(0);
  }
  for (const url of [examples.url, `${examples.url}/missing`, `${fixture.url}/views`]) await page.goto(url);
  await (await openLab(page, fixture)).expectAnswers();
  await page.goto(`${fixture.url}/whoami`);
  await expect(page.getByText('You are nobody')).toBeVisible();
  expect(violations).toEqual([]);

  await page.evaluate(() =>
    document.body.insertAdjacentHTML('beforeend', '<img src="data:," onerror="document.title = 1">'),
  );
  await expect.poll(() => violations.join()).toContain('script-src');
  await expect(page).toHaveTitle('Fixture');
});
