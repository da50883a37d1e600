import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

const { paths } = JSON.parse(
  readFileSync(resolve(import.meta.dirname, 'tsconfig.base.json'), 'utf8'),
).compilerOptions;

export default defineConfig({
  resolve: {
    alias: Object.entries(paths).map(([name, [path]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: resolve(import.meta.dirname, path),
    })),
  },
  test: {
    include: ['{apps,services,libs,tests}/**/*.test.ts'],
    exclude: ['**/node_modules/**', 'tests/stack/**', 'tests/delivery/**'],
    reporters: ['verbose'],
    setupFiles: ['tests/support/setup.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
