import { writeFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { expectRows, slideTo } from './support/controls.ts';
import { expect, test } from './support/test.ts';

test('/iris moves to DuckDB by its URL alone, for two visitors at once', async ({
  page,
  serve,
  newVisitor,
}, info) => {
  const [file, config] = [info.outputPath('iris.duckdb'), info.outputPath('duckdb.config.ts')];
  const instance = await DuckDBInstance.create(file);
  const connection = await instance.connect();
  await connection.run(`CREATE TABLE iris AS FROM 'data/iris.csv'`);
  connection.closeSync();
  instance.closeSync();
  writeFileSync(config, `export default ${JSON.stringify({ database: `duckdb:${file}` })};`);
  const server = await serve({}, { root: '.', env: { KIRARI_CONFIG: config } });

  for (const visitor of [await newVisitor(), page]) {
    await visitor.goto(`${server.url}/iris`);
    await expectRows(visitor, 150);
  }
  await slideTo(page, 'Sepal length minimum', 5);
  await slideTo(page, 'Sepal length maximum', 6);
  await page.getByRole('button', { name: 'Run query' }).click();
  await expectRows(page, 67);
  await expect(DuckDBInstance.create(file), 'the workers hold this very file').rejects.toThrow(/lock/);
});
