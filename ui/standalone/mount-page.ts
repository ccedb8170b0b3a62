import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';

/** Draws a built-in page into the shell that the server sent. */
export function mountPage(page: ReactNode): void {
  createRoot(document.getElementById('page')!).render(page);
}
