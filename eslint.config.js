import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import importX from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Each row may import only from the rows above it. */
const LAYERS = [
  ['engine/math'],
  ['engine/circuit'],
  ['engine/formats', 'engine/hardware'],
  ['engine/sim'],
  ['engine/faults', 'engine/power'],
  ['engine/atpg', 'engine/learning', 'engine/supply'],
  ['engine/methods'],
  ['engine/flow'],
  ['engine/emit', 'engine/explore'],
  ['language'],
  ['server'],
  ['cli', 'client', 'library'],
];

const layerZones = LAYERS.flatMap((row, level) =>
  row.map((folder) => ({
    target: folder,
    from: LAYERS.slice(level)
      .flat()
      .filter((other) => other !== folder),
    message: 'This import runs against the layers: see docs/architecture.md.',
  })),
);

export default defineConfig(
  { ignores: ['dist', '**/generated', '.cache', '.vscode-test'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'no-nested-ternary': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector: "CallExpression[callee.property.name='forEach'] > ArrowFunctionExpression > LogicalExpression.body",
          message: 'Write the condition as an if statement.',
        },
      ],
    },
  },
  {
    files: ['{engine,language,server,client,cli,library,bench}/**/*.ts'],
    plugins: { 'import-x': importX },
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-argument': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones: layerZones }],
    },
  },
  {
    files: ['engine/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              group: ['node:*', 'langium*', 'vscode*'],
              message: 'The engine knows no Langium, editor or file system.',
            },
          ],
        },
      ],
    },
  },
  {
    // AssemblyScript has no `import type`.
    files: ['engine/sim/assembly/*.ts'],
    rules: { '@typescript-eslint/consistent-type-imports': 'off' },
  },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.mocha },
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
);
