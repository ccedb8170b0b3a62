import { conformance } from '../test-support/conformance.ts';
import { freshPostgresUrl } from '../test-support/servers.ts';

conformance('PostgreSQL', freshPostgresUrl);
