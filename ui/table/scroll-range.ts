export const ROW_HEIGHT = 32;
export const HEADER_HEIGHT = 36;

/** Browsers cap an element's height, Firefox near 17 million pixels, and zoom lowers the cap. */
const MAX_BODY_HEIGHT = 6_000_000;
const OVERSCAN_ROWS = 8;

/**
 * How a scroller's position relates to the rows. An offset is the distance from the top of the first row to the
 * top of the view. It equals `scrollTop` until the rows outgrow the tallest body, and is scaled from then on.
 */
export interface ScrollRange {
  rowCount: number;
  /** The height in which rows are seen, without the header. */
  viewHeight: number;
  bodyHeight: number;
  maxOffset: number;
  maxScrollTop: number;
  scaled: boolean;
}

export const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));

export function scrollRange(rowCount: number, viewHeight: number): ScrollRange {
  const fullHeight = rowCount * ROW_HEIGHT;
  const bodyHeight = Math.min(fullHeight, MAX_BODY_HEIGHT);
  return {
    rowCount,
    viewHeight,
    bodyHeight,
    maxOffset: Math.max(0, fullHeight - viewHeight),
    maxScrollTop: Math.max(0, bodyHeight - viewHeight),
    scaled: fullHeight > bodyHeight,
  };
}

export function offsetAt({ scaled, maxOffset, maxScrollTop }: ScrollRange, scrollTop: number): number {
  if (!scaled) return clamp(scrollTop, 0, maxOffset);
  // A zoomed page may stop a little short of the end, and one pixel here is several rows.
  if (scrollTop >= maxScrollTop - 2) return maxOffset;
  return Math.round((Math.max(0, scrollTop) / maxScrollTop) * maxOffset);
}

export function scrollTopAt({ scaled, maxOffset, maxScrollTop }: ScrollRange, offset: number): number {
  return scaled ? (offset / maxOffset) * maxScrollTop : offset;
}

/** The rows to draw, from `first` up to but not including `end`. */
export function rowsInView({ rowCount, viewHeight }: ScrollRange, offset: number) {
  return {
    first: clamp(Math.floor(offset / ROW_HEIGHT) - OVERSCAN_ROWS, 0, rowCount),
    end: Math.min(rowCount, Math.ceil((offset + viewHeight) / ROW_HEIGHT) + OVERSCAN_ROWS),
  };
}

/** The offset nearest to `offset` at which the whole of `row` is seen. */
export function offsetShowing({ viewHeight, maxOffset }: ScrollRange, offset: number, row: number): number {
  const top = row * ROW_HEIGHT;
  return clamp(Math.min(top, Math.max(offset, top + ROW_HEIGHT - viewHeight)), 0, maxOffset);
}
