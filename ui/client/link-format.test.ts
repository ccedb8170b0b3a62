import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isLink, readLink, writeLink } from './link-format.ts';

test('a version 1 link keeps its meaning', () => {
  const link =
    '#kirari=1&species=setosa&sepal=(5,6.5)&zip=00601&year=~2024&note=R%26D+%28caf%C3%A9%29&none=~&on=true&stay=(2024-03-01,null)&towns=()&area=(x:(-1,1e21))&own=(:)';
  const inputs = {
    species: 'setosa',
    sepal: [5, 6.5],
    zip: '00601',
    year: '2024',
    note: 'R&D (café)',
    none: '',
    on: true,
    stay: ['2024-03-01', null],
    towns: [],
    area: { x: [-1, 1e21] },
    own: {},
  };
  expect(readLink(link)).toEqual(inputs);
  expect(writeLink(inputs)).toBe(link);
});

test('any JSON survives a trip through a URL', () => {
  const awkward = fc.string({ unit: fc.constantFrom(...'(),:~&=#%+ -.e01', 'true', 'null', '😀') });
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 3 }),
    awkward,
    fc.array(awkward),
    fc.dictionary(awkward, awkward),
  );
  fc.assert(
    fc.property(fc.dictionary(fc.string({ minLength: 1 }), value), (inputs) => {
      const { hash } = new URL(writeLink(inputs), 'http://localhost');
      expect(JSON.stringify(readLink(hash))).toBe(JSON.stringify(inputs));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  '',
  'x',
  '1&a',
  '1&=1',
  '1&a=(1,',
  '1&a=(1))',
  '1&a=(1,b:2)',
  '1&a=%E0%A4',
  '1&a=,',
  `1&a=${'('.repeat(40)}${')'.repeat(40)}`,
])('the link #kirari=%s is damaged', (rest) => expect(() => readLink(`#kirari=${rest}`)).toThrow('damaged'));

test('a newer link, an overlong one and an ordinary anchor are told apart', () => {
  expect(() => readLink('#kirari=2&anything')).toThrow('newer version');
  expect(() => readLink(`#kirari=1&a=${'x'.repeat(200_000)}`)).toThrow('too long');
  expect(isLink('#results')).toBe(false);
});
