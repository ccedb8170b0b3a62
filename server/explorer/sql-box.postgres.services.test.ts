import { testSqlBoxOn } from './test-support/server-suite.ts';

testSqlBoxOn('postgres');
