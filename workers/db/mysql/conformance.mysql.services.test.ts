import { conformance } from '../test-support/conformance.ts';
import { freshMysqlUrl } from '../test-support/servers.ts';

conformance('MySQL', freshMysqlUrl);
