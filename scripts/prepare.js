// npm runs this before it packs the package or installs it from git. A checkout's own `npm ci` needs none of it.
if (process.env.npm_command !== 'ci') await import('./build-package.js');

export {};
