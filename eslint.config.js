import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { coreLayers, runnerKnowsNoTechnology } from './tools/lint/layers.js';

const may = (sourceTag, ...onlyDependOnLibsWithTags) => ({ sourceTag, onlyDependOnLibsWithTags });
const boundaries = (...depConstraints) => ({
  '@nx/enforce-module-boundaries': [
    'error',
    // Loading a package lazily in one file and for its types in another is how start-up stays short.
    { depConstraints, checkDynamicDependenciesExceptions: ['@cellrig/.*'] },
  ],
});

export default tseslint.config(
  { ignores: ['**/dist', '.nx', '.cache', 'cellrig-demo', 'packages/cli/templates'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    // One program for all: one per package would check core's types again for each.
    languageOptions: { parserOptions: { project: 'tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true, allowBoolean: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'always' }],
    },
  },
  {
    files: ['{packages,plugins}/*/src/**/*.ts'],
    plugins: { '@nx': nx },
    rules: boundaries(
      may('layer:core'),
      may('layer:runner', 'layer:core'),
      may('layer:cli', 'layer:core', 'layer:runner'),
      may('layer:library', 'layer:core', 'layer:library'),
      may('layer:networks', 'layer:core', 'layer:runner', 'layer:library', 'layer:networks'),
      may('layer:testkit', 'layer:core', 'layer:runner', 'layer:cli', 'layer:library'),
      may('layer:plugin', 'layer:core', 'layer:runner', 'layer:library', 'layer:networks'),
    ),
  },
  ...coreLayers,
  runnerKnowsNoTechnology,
  {
    // Tests carry no type annotations, and may use the test kit from any layer.
    files: ['**/*.test.ts', '**/fixtures/**/*.ts'],
    extends: [tseslint.configs.disableTypeChecked],
    rules: {
      '@nx/enforce-module-boundaries': 'off',
      '@typescript-eslint/explicit-module-boundary-types': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
);
