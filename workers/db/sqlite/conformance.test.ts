import { join } from 'node:path';
import { conformance } from '../test-support/conformance.ts';
import { temporaryFolder } from '../test-support/fixtures.ts';

conformance('SQLite', () => `sqlite:${join(temporaryFolder(), 'test.db')}`);
