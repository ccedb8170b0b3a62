/** Runs `start` whenever the element becomes displayed, and what it returned when it stops being so. */
export function whileDisplayed(element: Element, start: () => () => void): () => void {
  let stop: (() => void) | undefined;
  const check = () => {
    if (element.checkVisibility?.() ?? element.getClientRects().length > 0) {
      stop ??= start();
    } else {
      stop?.();
      stop = undefined;
    }
  };
  const resizes = new ResizeObserver(check);
  resizes.observe(element);
  // The content of a closed <details> keeps its size, and `toggle` does not bubble.
  document.addEventListener('toggle', check, true);
  check();
  return () => {
    resizes.disconnect();
    document.removeEventListener('toggle', check, true);
    stop?.();
  };
}
