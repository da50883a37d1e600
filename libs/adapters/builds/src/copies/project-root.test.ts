import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder, writeTree } from '@faultline/testing';
import { afterEach, expect, it, vi } from 'vitest';
import { projectRootOf } from './project-root';

afterEach(() => void vi.unstubAllEnvs());

it.each([
  ['the repository', ['work/shop/.git/HEAD', 'work/shop/till/pom.xml'], 'work/shop/till', 'work/shop'],
  ['the outermost build', ['work/shop/pom.xml', 'work/shop/till/pom.xml'], 'work/shop/till', 'work/shop'],
  ['the current folder, if it is above', ['work/shop/pom.xml'], 'work', 'work'],
  ['the source root', [], 'work/shop/till/src/a', 'work/shop/till/src'],
  ['never the home folder', ['.git/HEAD', 'Makefile', 'work/shop/till/pom.xml'], '.', 'work/shop/till'],
])('is %s', (_, files, cwd, root) => {
  const file = 'work/shop/till/src/a/A.java';
  const home = realpathSync(
    writeTree(temporaryFolder(), Object.fromEntries([file, ...files].map((path) => [path, '']))),
  );
  vi.stubEnv('HOME', home);
  expect(projectRootOf(join(home, file), 'package a;', undefined, join(home, cwd))).toBe(join(home, root));
});
