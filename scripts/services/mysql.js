import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { serverAccount } from './account.js';
import { freePort } from './workspace.js';

const SERVER = '/usr/sbin/mariadbd';
const INSTALL = '/usr/bin/mariadb-install-db';

/** @type {import('./workspace.js').Service} */
export const mysql = {
  packages: ['mariadb-server'],
  isInstalled: () => existsSync(SERVER) && existsSync(INSTALL),

  async start(workspace) {
    const home = workspace.path('server');
    const { account, run } = serverAccount(home);
    const storage = [
      '--no-defaults',
      `--datadir=${home}/data`,
      `--tmpdir=${home}`,
      '--innodb-log-file-size=16M',
      '--innodb-flush-log-at-trx-commit=0',
      '--innodb-doublewrite=0',
      '--debug-no-sync',
    ];
    await run(INSTALL, [...storage, '--skip-test-db', '--skip-name-resolve']);

    const password = randomBytes(12).toString('hex');
    const setUp = [
      `CREATE USER kirari@'127.0.0.1' IDENTIFIED BY '${password}';`,
      `GRANT ALL ON *.* TO kirari@'127.0.0.1' WITH GRANT OPTION;`,
      'CREATE DATABASE kirari;',
    ];
    writeFileSync(`${home}/set-up.sql`, setUp.join('\n'), { mode: 0o644 });
    const port = await freePort();
    const settings = [
      '--bind-address=127.0.0.1',
      `--port=${port}`,
      `--socket=${home}/socket`,
      `--init-file=${home}/set-up.sql`,
      '--skip-name-resolve',
      '--character-set-server=utf8mb4',
      // Unusual on purpose: values must not depend on the server's habits.
      '--default-time-zone=+05:45',
    ];
    workspace.daemon(SERVER, [...storage, ...settings], account);
    await workspace.waitFor('mariadbd', () =>
      readFileSync(workspace.path('mariadbd.out'), 'utf8').includes('ready for connections'),
    );
    return {
      env: { KIRARI_TEST_MYSQL_URL: `mysql://kirari:${password}@127.0.0.1:${port}/kirari` },
      stop: workspace.stop,
    };
  },
};
