import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layersRule } from './scripts/layers-rule.mjs';
import { CLUSTER_AWARE, ROOMS } from './scripts/rooms.mjs';

const extensions = ['.ts', '.tsx', '.mjs'];

export default typescript.config(
  { ignores: ['out', 'dist', 'test-results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  { files: ['test/**'], languageOptions: { globals: globals.browser } },
  {
    files: Object.keys(ROOMS).map((name) => `${name}/**/*.{ts,tsx}`),
    plugins: { sluice: { rules: { layers: layersRule } } },
    rules: {
      'sluice/layers': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['renderer/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  // AssemblyScript has 64-bit integers.
  { files: ['workers/kernel/assembly/**'], rules: { 'no-loss-of-precision': 'off' } },
  {
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': extensions,
      'import-x/resolver-next': [createNodeResolver({ extensions })],
    },
    rules: {
      'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'TSImportType[source.value=/^\\./]',
          message: 'Write `import type`, which the check for cycles can see.',
        },
      ],
    },
  },
  {
    files: ['renderer/**'],
    ignores: CLUSTER_AWARE,
    rules: {
      'no-restricted-properties': [
        'error',
        ...['spark', 'cluster'].map((property) => ({
          property,
          message: 'Ask what the log can do: log.can().',
        })),
      ],
    },
  },
);
