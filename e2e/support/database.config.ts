import { defineConfig } from 'kirari';

export default defineConfig({ database: process.env.DATABASE_URL });
