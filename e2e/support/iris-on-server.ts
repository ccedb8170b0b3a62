import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { connect } from 'kirari/db';
import {
  askServer,
  createDatabase,
  dropDatabase,
  type ServerEngine,
} from '../../workers/db/test-support/server-admin.ts';
import { expectRows, slideTo } from './controls.ts';
import { expect, test, workerPid } from './test.ts';

const COLUMNS = ['Sepal.Length', 'Sepal.Width', 'Petal.Length', 'Petal.Width', 'Species'];

/** The example dashboard as it stands, with only the database URL changed. */
export function testIrisOn(engine: ServerEngine) {
  const name = `browser_${process.pid}`;
  test.afterAll(() => dropDatabase(engine, name));

  async function dropConnections() {
    if (engine === 'postgres') {
      await askServer(
        engine,
        `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`,
      );
      return;
    }
    const users = await askServer(
      engine,
      `SELECT id FROM information_schema.processlist WHERE db = '${name}'`,
    );
    for (const { id } of users) await askServer(engine, `KILL ${id}`);
  }

  test(`/iris runs on ${engine}, and outlives its connection`, async ({ page, serve }) => {
    const url = await createDatabase(engine, name);
    const db = await connect(url);
    await db.writeTable(
      'iris',
      parse<object>(readFileSync('data/iris.csv'), { columns: COLUMNS, from_line: 2, cast: true }),
    );
    await db.close();

    const env = { KIRARI_CONFIG: 'e2e/support/database.config.ts', DATABASE_URL: url };
    const server = await serve({}, { root: '.', env });
    await page.goto(`${server.url}/iris`);
    await expectRows(page, 150);
    const pid = await workerPid(page);

    await dropConnections();
    await slideTo(page, 'Sepal length minimum', 5);
    await slideTo(page, 'Sepal length maximum', 6);
    await page.getByRole('button', { name: 'Run query' }).click();
    await expectRows(page, 67);
    await expect(page.getByLabel(/Scatter plot.*67 points/)).toBeVisible();
    expect(await workerPid(page)).toBe(pid);
    expect(server.output()).not.toContain(new URL(url).password);
  });
}
