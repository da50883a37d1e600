import js from '@eslint/js';
import typescript from 'typescript-eslint';
import { boundaries } from './infra/lint/boundaries.mjs';

export default typescript.config(
  { ignores: ['dist', '.nx', 'proto/generated', 'libs/api/faultline.d.ts', '**/node_modules', '**/target'] },
  js.configs.recommended,
  typescript.configs.strict,
  await boundaries(),
  {
    files: ['**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['**/*.test.ts', '**/*.test-support.ts', 'tests/**', 'examples/**', 'libs/*/*/assembly/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
      // Callbacks are declared as methods throughout, and rethrowing what was caught is fine.
      '@typescript-eslint/unbound-method': 'off',
      '@typescript-eslint/prefer-promise-reject-errors': ['error', { allowThrowingUnknown: true }],
      // An async function without a wait still turns what it throws into a rejection, as its interface promises.
      '@typescript-eslint/require-await': 'off',
    },
  },
  { rules: { 'no-sequences': ['error', { allowInParentheses: false }] } },
  {
    files: ['**/*.test.ts', 'tests/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
  {
    files: ['**/*.mjs'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly' } },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
);
