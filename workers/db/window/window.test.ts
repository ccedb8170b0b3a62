import { windowSuite } from './test-support/window-suite.ts';

// Long enough for its middle pages to be found by landmarks.
windowSuite('SQLite', () => 'sqlite::memory:', 14_500);
windowSuite('DuckDB', () => 'duckdb::memory:');
