import { readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '@faultline/testing';
import { expect, it } from 'vitest';
import { DiskCache } from './disk-cache';

const cacheIn = (folder: string, build = 'one') => new DiskCache({ folder, maxBytes: 100_000, build });

it('finds a value by its whole key, and only for the code that stored it', () => {
  const folder = temporaryFolder();
  cacheIn(folder).set(['a', 'bc'], new Map([[1, 'x']]));
  expect(cacheIn(folder).get(['a', 'bc'])).toEqual(new Map([[1, 'x']]));
  expect([cacheIn(folder).get(['ab', 'c']), cacheIn(folder, 'two').get(['a', 'bc'])]).toEqual([
    undefined,
    undefined,
  ]);
});

it('keeps to its limit by dropping what was used longest ago, and nothing that is not its own', () => {
  const folder = temporaryFolder();
  const cache = cacheIn(folder);
  const paths = () => readdirSync(join(folder, 'v1')).map((name) => join(folder, 'v1', name));
  for (let key = 0; key < 30; key++) cache.set([`${key}`], 'x'.repeat(8000));
  writeFileSync(join(folder, 'v1/notes'), 'mine');
  for (const path of paths()) utimesSync(path, 1, 1);
  cache.get(['0']);
  cache.trim();
  expect(paths().reduce((sum, path) => sum + statSync(path).size, 0)).toBeLessThan(100_000);
  expect(cache.has(['0'])).toBe(true);
  expect(paths()).toContain(join(folder, 'v1/notes'));
});

it('misses where its folder cannot be made', () => {
  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, '');
  const cache = cacheIn(file);
  cache.set(['key'], 1);
  cache.trim();
  expect(cache.get(['key'])).toBeUndefined();
});
