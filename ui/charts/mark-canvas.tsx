import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { runSliced } from '../data/sliced.ts';
import type { Size } from './axis-props.ts';
import type { Painter, Rgb } from './paint.ts';

/** Lets the browser work out any CSS colour, variables included, as it applies to `element`. */
function resolveColors(element: HTMLElement, colors: string[]): Rgb[] {
  const pixel = document.createElement('canvas').getContext('2d', { willReadFrequently: true })!;
  return colors.map((color) => {
    element.style.color = color;
    pixel.fillStyle = getComputedStyle(element).color;
    pixel.clearRect(0, 0, 1, 1);
    pixel.fillRect(0, 0, 1, 1);
    const [red = 0, green = 0, blue = 0] = pixel.getImageData(0, 0, 1, 1).data;
    return [red, green, blue];
  });
}

/** Rises when the colour scheme, a theme set on the page's root, or the pixel density may have changed. */
function useAppearance(): number {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const changed = () => setCount(count + 1);
    const queries = ['(prefers-color-scheme: dark)', `(resolution: ${devicePixelRatio}dppx)`].map((query) =>
      matchMedia(query),
    );
    const observer = new MutationObserver(changed);
    for (const query of queries) query.addEventListener('change', changed);
    for (const root of [document.documentElement, document.body])
      observer.observe(root, { attributes: true });
    return () => {
      for (const query of queries) query.removeEventListener('change', changed);
      observer.disconnect();
    };
  }, [count]);
  return count;
}

interface MarkCanvasProps<Model, Frame> {
  model: Model;
  frame: Frame;
  colors: string[];
  paint: Painter<Model, Frame>;
  className?: string;
}

export function MarkCanvas<Model extends { markCount: number }, Frame extends Size>({
  model,
  frame,
  colors,
  paint,
  className = '',
}: MarkCanvasProps<Model, Frame>) {
  const element = useRef<HTMLCanvasElement>(null);
  const appearance = useAppearance();
  const palette = colors.join(';');

  useLayoutEffect(() => {
    const canvas = element.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context) return;
    const ratio = devicePixelRatio;
    return runSliced(paint(model, frame, resolveColors(canvas, palette.split(';')), ratio), (show) => {
      canvas.width = Math.round(frame.width * ratio);
      canvas.height = Math.round(frame.height * ratio);
      show(context);
      canvas.dataset.points = String(model.markCount);
    });
  }, [model, frame, palette, paint, appearance]);

  return <canvas ref={element} className={`k-chart-layer ${className}`} aria-hidden />;
}
