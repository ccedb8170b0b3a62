import { fileURLToPath } from 'node:url';
import { defineConfig } from 'kirari';
import { slurmLauncher } from 'kirari/compute';

const inCheckout = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const command = [process.execPath, inCheckout('dist/cli.js')];

export default defineConfig({
  database: `sqlite:${inCheckout('.data/examples.db')}`,
  workers: { launcher: slurmLauncher({ command, jobName: process.env.JOB_NAME }) },
});
