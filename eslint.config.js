import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const tests = ['**/*.test.{ts,tsx}', '**/test-support/**', 'e2e/**'];

/** Matches a relative import that climbs into one of the named folders. */
const into = (folders, except = '') => `^(\\.\\./)+(${folders})/${except && `(?!${except})`}`;
const selfImport = { regex: '^kirari($|/)', message: 'Inside the package, import the source file.' };

const importRules = (files, ...patterns) => ({
  files,
  ignores: tests,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

const noPages = { regex: into('ui|app'), message: 'server/ knows nothing of pages.' };
const serverRules = [
  selfImport,
  noPages,
  {
    regex: into('workers', 'db/(sql|conditions|lazy/table)\\.ts$'),
    allowTypeImports: true,
    message: 'Of workers/, the web server may import only types, and what builds SQL without running it.',
  },
];

export default defineConfig(
  { ignores: ['**/{node_modules,dist,.next,.kirari,.data,test-results}/', '**/next-env.d.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.tsx', 'ui/**/*.ts'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  importRules(['protocol/**'], selfImport, {
    regex: into('workers|server|ui|app'),
    message: 'protocol/ imports nothing of ours.',
  }),
  importRules(['workers/**'], selfImport, {
    regex: into('server|ui|app'),
    message: 'workers/ may import only protocol/.',
  }),
  importRules(['workers/db/lazy/table.ts'], {
    regex: '^(?!\\.\\./sql\\.ts$|(\\.\\./)+protocol/)',
    allowTypeImports: true,
    message: 'The web server loads this file, so it may import only the sql tag and protocol/.',
  }),
  importRules(['ui/**'], selfImport, {
    regex: into('server|workers|app'),
    message: 'ui/ may import only protocol/.',
  }),
  importRules(['server/**'], ...serverRules),
  importRules(['server/cli/**', 'server/explorer/**', 'server/testing/**'], selfImport, noPages),
  importRules(['server/reactive/**'], selfImport, {
    regex: `${into('session|compute|http|cli|workers|ui|app')}|^socket\\.io`,
    message: 'The graph knows nothing of sockets or workers.',
  }),
  importRules(['server/compute/**'], ...serverRules, {
    regex: into('session|http|reactive'),
    message: 'The pool knows nothing of sessions.',
  }),
  importRules(['app/**', 'docs/examples/**'], {
    regex: into('protocol|workers|server|ui|dist'),
    message: "Apps use only the package's public entry points.",
  }),
);
