import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { DiskCache } from '@faultline/cache';
import { mainLineOf, Repository } from '@faultline/git';
import { decodeSource, splitLines } from '@faultline/java';
import { Random } from '@faultline/random';
import { createRepository, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import { openHistory } from './open-history';

const statements = (...names: string[]) =>
  names.map((name) => `    total += priceOf(${name}, quantityOf(${name}));\n`);
const classOf = (...names: string[]) => `class A {\n  void f() {\n${statements(...names).join('')}  }\n}\n`;

/** The subjects of the commits behind a file and its lines. Uncommitted work is "?". */
async function pastOf({ folder }, path: string, ignoreRevs = '') {
  const repository = await Repository.open(folder);
  const mainLine = await mainLineOf(repository, 'HEAD');
  const history = await openHistory(repository, mainLine, {
    cache: new DiskCache({ folder: '', maxBytes: 0, build: '' }),
    ignoreRevs,
    isGone: (name) => !existsSync(join(folder, name)),
    onWarning: (_, message) => expect.fail(message),
  });
  const file = history.of(path, splitLines(await decodeSource(readFileSync(join(folder, path)))));
  const subjects = (commits) =>
    commits.map(({ id }) => mainLine.find((each) => each.id === id)?.message.trim() ?? '?').join(' ');
  return {
    file,
    ofFile: subjects(file.commits),
    of: (first: number, last = first) => subjects(file.commitsBetween(first, last)),
  };
}

function started(save = (text: string): string | Buffer => text) {
  const repository = createRepository();
  repository.commit('one', { 'A.java': save(classOf('a', 'b', 'c')) });
  repository.commit('two', { 'A.java': save(classOf('a', 'x', 'c')) });
  return repository;
}

describe('the past of a line', () => {
  it.each([
    ['LF', (text) => text],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ])('holds the commits that wrote it and what it replaced, in %s', async (_, save) => {
    const { of } = await pastOf(started(save), 'A.java');
    expect([of(3), of(4), of(5)]).toEqual(['one', 'one two', 'one']);
  });

  it('ends with the commit that git blames, through random edits', async () => {
    const [repository, random] = [createRepository(), new Random('edits')];
    const names: string[] = [];
    for (let commit = 0, next = 0; commit < 25; commit++) {
      for (let edit = 0; edit < 3; edit++) {
        const fresh = Array.from({ length: 1 + random.below(3) }, () => `n${next++}`);
        names.splice(random.below(names.length + 1), random.below(3), ...fresh);
      }
      repository.commit(`c${commit}`, { 'A.java': classOf(...names) });
    }
    const { file } = await pastOf(repository, 'A.java');
    const blamed = repository.git('blame', '--root', '-ls', 'A.java').split('\n').slice(2, -2);
    expect(names.map((_, index) => file.commitsBetween(index + 3, index + 3).at(-1).id)).toEqual(
      blamed.map((line) => line.slice(0, 40)),
    );
  });

  it('follows a renamed file, and lines that move within and between files', async () => {
    const repository = started();
    repository.git('mv', 'A.java', 'B é.java');
    repository.commit('renamed');
    repository.commit('reordered', { 'B é.java': classOf('x', 'c', 'a') });
    expect((await pastOf(repository, 'B é.java')).ofFile).toBe('one two');
    repository.commit('split', { 'B é.java': classOf('c', 'a'), 'C.java': classOf('x', 'new') });
    const { of } = await pastOf(repository, 'C.java');
    expect([of(3), of(4)]).toEqual(['one two', 'split']);
  });

  it('counts a deletion for the function, and not for its neighbouring line', async () => {
    const repository = started();
    repository.commit('cut', { 'A.java': classOf('a', 'c') });
    const { of } = await pastOf(repository, 'A.java');
    expect([of(4), of(2, 5)]).toEqual(['one', 'one cut']);
  });

  it('lines up with uncommitted edits, line ends and renames', async () => {
    const repository = started();
    writeTree(repository.folder, {
      'A.java': `// note\n${classOf('a', 'x', 'c', 'd')}`.replaceAll('\n', '\r\n'),
    });
    renameSync(join(repository.folder, 'A.java'), join(repository.folder, 'B.java'));
    const { of, ofFile } = await pastOf(repository, 'B.java');
    expect([of(4), of(5), of(7), ofFile]).toEqual(['one', 'one two', '?', 'one two ?']);
  });

  it('goes back five years before the year of the newest commit', async () => {
    const repository = started();
    repository.commit('three', { 'A.java': classOf('a', 'x', 'y') });
    const amend = [
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.com',
      'commit',
      '--amend',
      '--no-edit',
    ];
    execFileSync('git', amend, {
      cwd: repository.folder,
      env: { ...process.env, GIT_COMMITTER_DATE: '2026-01-03T00:00:00Z' },
    });
    const { of, file } = await pastOf(repository, 'A.java');
    expect([of(3), of(4), of(5)]).toEqual(['', '', 'three']);
    expect(file.daysSince(file.lastChangeOf(3))).toBe(6 * 365 + 2);
  });

  it('counts the copies of a line, and the fixes of its names', async () => {
    const repository = started();
    repository.commit('Fix it', { 'A.java': classOf('a', 'voucher', 'c'), 'B.java': classOf('a') });
    const { file } = await pastOf(repository, 'A.java');
    expect([file.copiesOf(3), file.copiesOf(4)]).toEqual([1, 0]);
    expect(file.fixesOf('voucher').fixes).toHaveLength(1);
  });
});

describe('what is no change', () => {
  it('a reformatting: indents, wraps, braces, comments and imports', async () => {
    const repository = started();
    const wrapped = classOf('a', 'x', 'c').replaceAll(', ', ', // why\n\t\t').replaceAll(' {', '\n{');
    repository.commit('format', { 'A.java': `import a.B;\n${wrapped}` });
    const { of, ofFile } = await pastOf(repository, 'A.java');
    expect([of(6), of(8), of(9), ofFile]).toEqual(['one', 'one two', 'one two', 'one two']);
  });

  it('one name that gives way to another in many files', async () => {
    const repository = createRepository();
    const filesWith = (name: string) =>
      Object.fromEntries([...'ABCDE'].map((file) => [`${file}.java`, classOf(name, file)]));
    repository.commit('one', filesWith('old'));
    repository.commit('rename', { ...filesWith('fresh'), 'E.java': classOf('fresh', '1 + E') });
    expect((await pastOf(repository, 'A.java')).ofFile).toBe('one');
    expect((await pastOf(repository, 'E.java')).ofFile).toBe('one rename');
  });

  it('a commit in .git-blame-ignore-revs, even one that came in by a merge', async () => {
    const repository = started();
    repository.git('switch', '-c', 'tidy');
    const id = repository.commit('tidy', { 'A.java': classOf('a', '(x)', 'c') });
    repository.git('switch', 'main');
    repository.git('merge', '--no-ff', '-m', 'merge', 'tidy');
    expect((await pastOf(repository, 'A.java')).of(4)).toBe('one two merge');
    expect((await pastOf(repository, 'A.java', `# tidying\r\n${id}\r\n`)).of(4)).toBe('one two');
  });
});
