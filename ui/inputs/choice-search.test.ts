import { expect, test } from 'vitest';
import { choiceSearch } from './choice-search.ts';

const search = choiceSearch(
  ['New York', 'Yorkton', 'York', 'São Paulo', 'a.*b'].map((label) => ({ value: label, label })),
);

test.each([
  ['york', ['York', 'Yorkton', 'New York']],
  [' paulo  SAO ', ['São Paulo']],
  ['.*', ['a.*b']],
])('searching for "%s"', (query, found) => {
  expect(search(query).map(({ label }) => label)).toEqual(found);
});
