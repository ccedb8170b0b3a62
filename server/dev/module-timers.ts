import type { BuildOptions } from 'esbuild';
import type { BlockingWatch } from './blocking-watch.ts';
import { callSite } from './call-site.ts';

const KEY = 'kirari.timers';

/** Makes each compiled module ask for timers of its own. In a worker it gets the ordinary ones. */
export const OWNED_TIMERS: BuildOptions = {
  banner: { js: `const __kirariTimers = globalThis[Symbol.for('${KEY}')]?.(import.meta.url) ?? globalThis;` },
  define: { setTimeout: '__kirariTimers.setTimeout', setInterval: '__kirariTimers.setInterval' },
};

/** Node cannot unload a module, but the timers of one that has been replaced can at least stop. */
export function provideTimers(isRetired: (url: string) => boolean, blocking: BlockingWatch): void {
  const owned = (start: typeof setTimeout | typeof setInterval, url: string) =>
    new Proxy(start, {
      apply(target, _this, [callback, ms, ...rest]) {
        const { place } = callSite();
        const timer: NodeJS.Timeout = target(() => {
          if (isRetired(url)) clearTimeout(timer);
          else blocking.watch({ name: 'A timer', place }, () => callback.apply(timer, rest));
        }, ms as number);
        return timer;
      },
    });
  Reflect.set(globalThis, Symbol.for(KEY), (url: string) => ({
    setTimeout: owned(setTimeout, url),
    setInterval: owned(setInterval, url),
  }));
}
