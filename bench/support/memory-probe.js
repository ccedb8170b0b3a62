import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

// Preloaded into a server: on SIGUSR2 it collects garbage and prints what is left.
process.on('SIGUSR2', () => {
  collect();
  collect();
  console.log(`memory ${JSON.stringify(process.memoryUsage())}`);
});
