import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { expect, it } from 'vitest';

const pages = [
  'README.md',
  'models/README.md',
  ...readdirSync(installedPath('docs'), { recursive: true, encoding: 'utf8' }).map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md'));
const anchorsOf = (path: string) =>
  (readFileSync(path, 'utf8').match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function brokenLinks(page: string, text: string) {
  return (text.match(/(?<=\]\()(?!https?:)[^)]+/g) ?? []).filter((link) => {
    const [file, anchor] = link.split('#');
    const path = installedPath(file ? join(dirname(page), file) : page);
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
}

it('finds a link to a file or heading that is not there', () => {
  expect(brokenLinks('README.md', '[a](gone.md) [b](#gone) [c](#limits)')).toEqual(['gone.md', '#gone']);
});

it.each(pages)('%s has no broken link', (page) => {
  expect(brokenLinks(page, readFileSync(installedPath(page), 'utf8'))).toEqual([]);
});

const missingPaths = (text: string) =>
  (text.match(/(?<=`)(apps|bench|infra|libs|services|tests)\/[\w./-]+(?=`)/g) ?? []).filter(
    (path) => !existsSync(installedPath(path)),
  );

it('finds a source path that is not there', () => {
  expect(missingPaths('`libs/api` and `libs/gone.ts`')).toEqual(['libs/gone.ts']);
});

it.each(pages)('%s names only source paths that exist', (page) => {
  expect(missingPaths(readFileSync(installedPath(page), 'utf8'))).toEqual([]);
});

it('has every page in the index', () => {
  const index = readFileSync(installedPath('docs/README.md'), 'utf8');
  const unlisted = pages.filter((page) => page.startsWith('docs/') && !index.includes(`(${page.slice(5)})`));
  expect(unlisted).toEqual(['docs/README.md']);
});
