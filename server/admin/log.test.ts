import { expect, test } from 'vitest';
import { createLog } from './log.ts';

function capture(options = {}, isTTY = false) {
  const lines = [];
  const output = { isTTY, write: (text) => lines.push(text) };
  return { lines, log: createLog({ level: 'info', output, ...options }) };
}

test('an entry is one JSON line with a level name, an ISO time and a version', () => {
  const { log, lines } = capture();
  log.debug('too fine');
  log.child({ session: 'a1' }).warn({ reason: 'two\nlines' }, 'worker lost');
  expect(lines).toEqual([expect.stringMatching(/^[^\n]+\n$/)]);
  expect(JSON.parse(lines[0])).toEqual({
    v: 1,
    level: 'warn',
    time: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/),
    session: 'a1',
    reason: 'two\nlines',
    msg: 'worker lost',
  });
});

test.each([false, true])('secrets are hidden in fields, causes and text (terminal: %s)', (isTTY) => {
  const { log, lines } = capture({ secrets: ['"s3cr3t-one', undefined, ''] }, isTTY);
  const cause = new Error('postgres://reader:p@s3cr3t@db/sales?password=s3cr3t with Bearer s3cr3t');
  const err = Object.assign(new Error('refused "s3cr3t-one', { cause }), {
    request: { headers: { cookie: 's3cr3t', Authorization: 's3cr3t' } },
  });
  log.error({ err, adminToken: 's3cr3t' }, 'error in session');
  expect(lines[0]).not.toContain('s3cr3t');
  expect(lines[0]).toContain('postgres://reader:[hidden]@db/sales');
});

test('a terminal gets a readable line, and no control character from a message', () => {
  const { log, lines } = capture({}, true);
  log.info({ session: 'a1' }, 'session started');
  log.error({ err: new Error('bad \x1b[2J') }, 'error in session');
  expect(lines[0]).toMatch(/^\d\d:\d\d:\d\d INFO {2}session started session="a1"\n$/);
  expect(lines[1]).toContain('ERROR error in session\n    Error: bad  [2J\n');
});
