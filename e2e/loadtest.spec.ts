import { execFile } from 'node:child_process';
import { expect, test } from './support/test.ts';

const QUICK = '--duration 1 --ramp-up 0 --think 0 --settle 0.05 --scenarios 3'.split(' ');

function loadtest(url: string, ...options: string[]) {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) =>
    execFile(
      process.execPath,
      ['dist/cli.js', 'loadtest', url, ...QUICK, ...options],
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

test('a sound dashboard passes, with its clock left out', async ({ examples }) => {
  const { code, stdout } = await loadtest(`${examples.url}/iris`, '--sessions', '3', '--json');
  const report = JSON.parse(stdout);
  expect(report).toMatchObject({
    formatVersion: 1,
    answers: { wrong: 0, lost: 0, error: 0 },
    outputs: { checked: ['rows'], selfChanging: ['now'] },
  });
  expect(report.answers.right).toBeGreaterThan(3);
  expect(code).toBe(0);
});

test('state shared between sessions is caught as wrong answers, under a base path', async ({ fixture }) => {
  const { code, stdout } = await loadtest(`${fixture.url}/shared-state`, '--sessions', '4');
  expect(stdout).toMatch(/\d wrong: rows: got 1 rows .*amount = \d+, press run/);
  expect(stdout).toContain('different answers: luck');
  expect(code).toBe(1);
});

test('a visitor who is never let in is lost', async ({ serve }) => {
  const server = await serve({ limits: { sessions: 1, reloadGraceMs: 0 } });
  const { code, stdout } = await loadtest(`${server.url}/shared-state`, '--sessions', '2', '--timeout', '3');
  expect(stdout).toMatch(/0 wrong, 1 lost[^]*waiting for room/);
  expect(code).toBe(1);
});

test('mistakes are explained', async ({ examples }) => {
  expect((await loadtest(examples.url)).stderr).toContain(`${examples.url}/iris`);
  expect((await loadtest(`${examples.url}/iris`, '--skip', 'nope')).stderr).toContain('sepal, run');
  expect((await loadtest(examples.url, '--sessions', 'many')).stderr).toContain('a whole number');
});
