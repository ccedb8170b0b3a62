import { buildPrograms } from './lib/build-programs.js';

await buildPrograms();
