import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { connect } from '../../workers/db/connect.ts';
import { createDatabase, dropDatabase } from '../../workers/db/test-support/server-admin.ts';
import { expectRows } from './controls.ts';
import { watchServer } from './server-process.ts';
import { expect, test } from './test.ts';

export function testExplorerOn(engine: 'postgres' | 'mysql') {
  test(`the explorer reads ${engine}, warns of its role, and says that it holds no uploads`, async ({
    page,
  }) => {
    const name = `test_${randomBytes(6).toString('hex')}`;
    const url = await createDatabase(engine, name);
    const db = await connect(url);
    await db
      .writeTable('pets', [
        { kind: 'cat', legs: 4 },
        { kind: 'hen', legs: 2 },
      ])
      .finally(() => db.close());
    const server = await watchServer(spawn(process.execPath, ['dist/cli.js', 'explore', url, '--port', '0']));
    try {
      await page.goto(server.url);
      await expectRows(page, 2);
      await expect(page.getByText('holds no uploads')).toBeVisible();
      await page.getByRole('checkbox', { name: 'hen' }).check();
      await expectRows(page, 1);
      await page.getByRole('textbox', { name: 'SQL' }).fill('DELETE FROM pets');
      await page.getByRole('button', { name: 'Run query' }).click();
      await expect(page.getByRole('alert')).toContainText('read-only');
      expect(server.output()).toMatch(/WARNING: .* is privileged/);
      expect(server.output() + (await page.content())).not.toContain(new URL(url).password);
    } finally {
      await server.stop('SIGINT');
      await dropDatabase(engine, name);
    }
  });
}
