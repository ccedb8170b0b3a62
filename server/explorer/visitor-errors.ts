import { KirariError, SafeError } from '../../protocol/errors.ts';

const NEVER_CHANGED = 'The explorer never changes its source or opens another file.';

/** Whoever may run SQL may read what the engine says of it, less the remedies that only an author could apply. */
export function visitorsMistake(error: unknown): string | undefined {
  const isTheirs =
    error instanceof SafeError ||
    (error instanceof KirariError && ['database', 'usage', 'invalid'].includes(error.code));
  if (!isTheirs) return undefined;
  return error.message
    .replace(/Set `writable: true` on the dashboard.*?shared database\./, NEVER_CHANGED)
    .replace(', or a writable connection', '');
}
