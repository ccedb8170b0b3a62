import { freshMysqlUrl, freshPostgresUrl } from '../test-support/servers.ts';
import { windowSuite } from './test-support/window-suite.ts';

windowSuite('PostgreSQL', freshPostgresUrl);
windowSuite('MariaDB', freshMysqlUrl);
