import { freshMysqlUrl, freshPostgresUrl } from '../test-support/servers.ts';
import { lazySuite } from './test-support/lazy-suite.ts';

lazySuite('PostgreSQL', freshPostgresUrl, 150);
lazySuite('MariaDB', freshMysqlUrl, 150);
