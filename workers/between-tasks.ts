import type { WorkerSetup } from '../protocol/worker-messages.ts';

/** Returns the function that tidies up after each task, as the pool asked. */
export function tidyUp(state: Record<string, unknown>, { resetState, collectGarbage }: WorkerSetup) {
  let keptState = {};
  let keptGlobals = new Set(Reflect.ownKeys(globalThis));
  return (wasSetup: boolean) => {
    if (resetState && wasSetup) {
      keptState = { ...state };
      keptGlobals = new Set(Reflect.ownKeys(globalThis));
    } else if (resetState) {
      for (const key of Object.keys(state)) delete state[key];
      Object.assign(state, keptState);
      // Symbols are left alone: libraries, and Node itself, keep lazily made internals under them.
      for (const key of Object.keys(globalThis))
        if (!keptGlobals.has(key)) Reflect.deleteProperty(globalThis, key);
    }
    if (collectGarbage) globalThis.gc?.();
  };
}
