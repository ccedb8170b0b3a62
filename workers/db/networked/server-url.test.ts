import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { parseServerUrl } from './server-url.ts';

test('parts are decoded', () => {
  expect(parseServerUrl('mysql://a%40b:p%2Fw@[::1]:33/my%20db')).toMatchObject({
    user: 'a@b',
    password: 'p/w',
    host: '::1',
    port: 33,
    database: 'my db',
  });
});

test.each([
  'postgres://user:secret@localhost:port/db',
  'postgres://user:12/secret@localhost/db',
  'postgres://user:12?secret@localhost/db',
  'mysql://user:12#secret@localhost/db',
  'mysql://user:secret%zz@localhost/db',
  'mysql:user:secret@localhost/db',
])('%s is refused without being quoted', async (url) => {
  const error = await (async () => parseServerUrl(url))().catch((error) => error);
  expect(error.code).toBe('config');
  expect(inspect(error, { showHidden: true })).not.toContain('secret');
});
