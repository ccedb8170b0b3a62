import { KirariError, SafeError } from '../../protocol/errors.ts';
import { type Reactive, reactive } from '../reactive/index.ts';

const NEVER_CHANGED = 'The explorer never changes its source or opens another file.';

/** Without the remedies that only an app's author could apply. */
export function forVisitor(message: string): string {
  return message
    .replace(/Set `writable: true` on the dashboard.*?shared database\./, NEVER_CHANGED)
    .replace(', or a writable connection', '');
}

/** Whoever may run SQL may read what the engine says, so here its errors are shown in production too. */
export function showingErrors<Value>(read: Reactive<Value>): Reactive<Value> {
  return reactive(() => {
    try {
      return read();
    } catch (error) {
      throw error instanceof KirariError ? new SafeError(forVisitor(error.message)) : error;
    }
  });
}
