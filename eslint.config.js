import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const TESTS = ['**/*.test.ts', '**/*.spec.ts'];

/** Imports point one way: renderer → shared ← electron, and main, cli → engine. */
const mayNotImport = (files, ...patterns) => ({
  files,
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns: patterns.map((regex) => ({ regex })) }] },
});

export default defineConfig(
  { ignores: ['dist', 'release', 'test-results'] },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: [...TESTS, 'electron/engine/worker/kernel/assembly/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  { files: ['renderer/**'], extends: [reactHooks.configs.flat.recommended] },
  mayNotImport(['shared/**'], '/(electron|renderer)/', '^node:', '^electron$', '^react'),
  mayNotImport(['renderer/**'], '/electron/', '^node:', '^electron$'),
  mayNotImport(['electron/main/**', 'electron/preload/**'], '/(renderer|cli)/'),
  mayNotImport(['electron/cli/**'], '/(renderer|main)/', '^electron$'),
  mayNotImport(['electron/arguments/**'], '/(renderer|main|cli)/', '^electron$'),
  mayNotImport(['electron/engine/**'], '/(renderer|main|cli|arguments)/', '^electron$'),
);
