import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

const root = import.meta.dirname;
const { paths } = JSON.parse(readFileSync(resolve(root, 'tsconfig.base.json'), 'utf8')).compilerOptions;
const alias = Object.entries(paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: resolve(root, path),
}));

const suite = (timeout, test) =>
  defineConfig({
    root,
    resolve: { alias },
    test: {
      reporters: ['verbose'],
      setupFiles: ['tests/support/setup.ts'],
      testTimeout: timeout,
      hookTimeout: timeout,
      ...test,
    },
  });

/** Tests that need more than Node: servers, a browser, other toolchains. */
export const slowSuite = (folder) =>
  suite(600_000, { include: [`${folder}/*.test.ts`], fileParallelism: false });

export default suite(180_000, {
  include: ['{apps,services,libs}/**/*.test.ts', 'tests/*.test.ts'],
  // Vitest leaves one core free, which on two cores runs the files one at a time.
  maxWorkers: Math.max(2, availableParallelism() - 1),
});
