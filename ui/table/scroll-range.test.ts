import fc from 'fast-check';
import { expect, test } from 'vitest';
import { offsetAt, offsetShowing, ROW_HEIGHT, rowsInView, scrollRange, scrollTopAt } from './scroll-range.ts';

const ranges = fc
  .tuple(
    fc.oneof(fc.integer({ min: 1, max: 100 }), fc.integer({ min: 1, max: 50_000_000 })),
    fc.integer({ min: 40, max: 2000 }),
  )
  .map(([rows, height]) => scrollRange(rows, height));
const share = fc.double({ min: 0, max: 1, noNaN: true });
const check = (...parts) => fc.assert(fc.property(ranges, ...parts), { seed: 4, numRuns: 300 });

test('the ends of the scrollbar are the first and the last row, within the height browsers allow', () => {
  check((range) => {
    expect(range.bodyHeight).toBeLessThan(2 ** 23);
    expect(offsetAt(range, 0)).toBe(0);
    const offset = offsetAt(range, range.maxScrollTop);
    expect(offset + range.viewHeight).toBeGreaterThanOrEqual(range.rowCount * ROW_HEIGHT);
    expect(rowsInView(range, offset).end).toBe(range.rowCount);
  });
});

test('an offset and its scroll position lead to each other', () => {
  check(share, (range, at) => {
    const scrollTop = Math.round(at * range.maxScrollTop);
    expect(Math.abs(scrollTopAt(range, offsetAt(range, scrollTop)) - scrollTop)).toBeLessThanOrEqual(2);
  });
});

test('any row can be brought wholly into view from anywhere, with few rows drawn', () => {
  check(share, share, (range, from, to) => {
    const row = Math.round(to * (range.rowCount - 1));
    const offset = offsetShowing(range, Math.round(from * range.maxOffset), row);
    expect(row * ROW_HEIGHT).toBeGreaterThanOrEqual(offset);
    expect((row + 1) * ROW_HEIGHT).toBeLessThanOrEqual(offset + range.viewHeight);
    expect(offsetShowing(range, offset, row)).toBe(offset);
    const { first, end } = rowsInView(range, offset);
    expect(first <= row && row < end).toBe(true);
    expect(end - first).toBeLessThan(range.viewHeight / ROW_HEIGHT + 20);
  });
});
