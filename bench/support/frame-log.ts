export interface Frame {
  /** When the page's main thread had finished the frame: style, layout and paint. */
  paintedAt: number;
  shown: string;
}

/**
 * Runs in the page. Notes every frame that follows a change to `root`, with what `read` saw as the frame began.
 * It refers to nothing outside itself, so that its text can be sent to a browser.
 */
export function logFrames(root: Element, read: () => string): Frame[] {
  const frames: Frame[] = [];
  let requested = false;
  new MutationObserver(() => {
    if (requested) return;
    requested = true;
    requestAnimationFrame(() => {
      requested = false;
      const shown = read();
      // A message posted from an animation frame is delivered after that frame's paint.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        frames.push({ paintedAt: performance.now(), shown });
        port1.close();
      };
      port2.postMessage(null);
    });
  }).observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
  return frames;
}
