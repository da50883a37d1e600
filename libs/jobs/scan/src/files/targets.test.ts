import { join, relative } from 'node:path';
import { createRepository, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import { selectTargets } from '../scan';
import { UnsavedTexts } from './unsaved-texts';

const TEXT = 'class A {\n  int a;\n  int b;\n}\n';

function project(files) {
  const repository = createRepository();
  const { folder } = repository;
  repository.commit('Start', files);
  async function select(options = {}, path = '.', texts = {}) {
    const unsaved = new UnsavedTexts(Object.entries(texts).map(([name, text]) => [join(folder, name), text]));
    const selection = await selectTargets([join(folder, path)], options, unsaved);
    const lines = selection.targets.map((target) => [relative(folder, target.path), target.lines ?? 'all']);
    return { ...selection, lines: Object.fromEntries(lines), paths: lines.map(([name]) => name) };
  }
  return { ...repository, select };
}

describe('a walk', () => {
  const { select } = project({
    'src/main/A.java': TEXT,
    'src/test/ATest.java': TEXT,
    'out/B.java': TEXT,
    'old/C.java': TEXT,
    'notes.txt': '',
    '.gitignore': 'out/\n',
    '.faultlineignore': 'old/\n',
  });

  it('leaves out tests and what is ignored, and counts them', async () => {
    expect(await select()).toMatchObject({ paths: ['src/main/A.java'], leftOut: { tests: 1, ignored: 2 } });
    expect((await select({ includeTests: true })).paths).toEqual(['src/main/A.java', 'src/test/ATest.java']);
  });

  it('takes a file that is named, unless it is excluded', async () => {
    expect((await select({}, 'out/B.java')).paths).toEqual(['out/B.java']);
    expect((await select({ exclude: ['B.java'] }, 'out/B.java')).paths).toEqual([]);
  });

  it('cannot vouch for a folder that gives no file', async () => {
    expect((await select({ exclude: ['*.java'] }, 'src')).unchecked).toHaveLength(1);
  });
});

it('changes are the lines that differ in the index, on the disk or in unsaved text', async () => {
  const { folder, git, select } = project({ 'A.java': TEXT, 'Same.java': TEXT });
  const staged = TEXT.replace('int a', 'long a');
  writeTree(folder, { 'A.java': staged });
  git('add', 'A.java');
  writeTree(folder, { 'A.java': staged.replace('int b', 'long b'), 'New.java': TEXT });
  const unsaved = { 'A.java': TEXT, 'Same.java': `// New\n${TEXT}` };
  expect((await select({ staged: true }, '.', unsaved)).lines).toEqual({ 'A.java': [2] });
  expect((await select({ diff: 'HEAD' })).lines).toEqual({ 'A.java': [2, 3], 'New.java': 'all' });
  expect((await select({ diff: 'HEAD' }, '.', unsaved)).lines).toEqual({
    'New.java': 'all',
    'Same.java': [1],
  });
});
