import { defineConfig } from 'kirari';

export default defineConfig({
  database: 'sqlite::memory:',
  workers: { spares: 0 },
});
