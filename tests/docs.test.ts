import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { expect, it } from 'vitest';

const pages = [
  'README.md',
  'models/README.md',
  ...readdirSync(installedPath('docs'), { recursive: true, encoding: 'utf8' }).map((name) => `docs/${name}`),
];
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

it.each(pages.filter((page) => page.endsWith('.md')))('%s has no broken link', (page) => {
  expect(brokenLinks(page, readFileSync(installedPath(page), 'utf8'))).toEqual([]);
});
