import type { NextConfig } from 'next';

export default {
  poweredByHeader: false,
  // `npm run typecheck` covers the whole package, and a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
} satisfies NextConfig;
