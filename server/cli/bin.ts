#!/usr/bin/env node
// A pool may launch workers by the hundred, so they load none of the other commands.
if (process.argv[2] === 'worker') await (await import('./worker.ts')).worker(process.argv.slice(3));
else await import('./main.ts');

export {};
