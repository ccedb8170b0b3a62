import { prepareCheckout } from './lib/prepare-checkout.js';

await prepareCheckout();
// In this process, so that signals reach the server itself.
process.argv.splice(2, 0, 'start');
await import(new URL('../dist/cli.js', import.meta.url).href);
