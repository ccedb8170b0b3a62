import { expect, test } from 'vitest';
import { assertQuery } from './read-only.ts';

test.each(['select 1', ' -- why\r\n/* how */ ((SELECT 1))', 'WITH a AS (SELECT 1) TABLE a'])(
  '%j is a query',
  (text) => expect(() => assertQuery(text)).not.toThrow(),
);

test.each([
  '',
  'COMMIT',
  '-- SELECT\nDROP TABLE t',
  '/* /* */ SELECT */ DROP TABLE t',
  '/*!DO*/ (SELECT 1)',
  'selected',
  'EXPLAIN ANALYZE CREATE TABLE t AS SELECT 1',
])('%j is not', (text) => expect(() => assertQuery(text)).toThrow(/read-only/));
