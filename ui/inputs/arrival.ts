import type { FocusEvent } from 'react';

/** Props for an element, to call `arrive` when the pointer or the focus comes into it. */
export function onArrival(arrive: (() => void) | undefined) {
  return (
    arrive && {
      onPointerEnter: () => arrive(),
      onFocus({ currentTarget, relatedTarget }: FocusEvent) {
        // The focus that follows a click, or moves between two thumbs, is no new arrival.
        if (!currentTarget.matches(':hover') && !currentTarget.contains(relatedTarget)) arrive();
      },
    }
  );
}
