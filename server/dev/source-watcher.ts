import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

function stampOf(path: string): string {
  try {
    const { mtimeMs, size, ino } = statSync(path);
    return `${mtimeMs} ${size} ${ino}`;
  } catch {
    return 'missing';
  }
}

/**
 * Remembers the files that a compilation read. They are few, and comparing them by polling also works where
 * change events do not, such as in a container's mounted folder.
 */
export class SourceWatcher {
  readonly #files = new Map<string, string>();
  readonly #folders = new Map<string, string>();

  readonly plugin: Plugin = {
    name: 'source-watcher',
    setup: (build) => {
      build.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => void this.add(path));
      build.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
        const folder = dirname(resolve(resolveDir, path));
        if (!this.#folders.has(folder)) this.#folders.set(folder, stampOf(folder));
        return undefined;
      });
    },
  };

  add(file: string): void {
    if (!this.#files.has(file)) this.#files.set(file, stampOf(file));
  }

  /** `orFolders` also notices a new file where an import was looked for. */
  changed(orFolders: boolean): boolean {
    return [...this.#files, ...(orFolders ? this.#folders : [])].some(
      ([path, stamp]) => stampOf(path) !== stamp,
    );
  }
}
