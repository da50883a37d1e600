import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import { createCli, jsonLines } from './support/cli';
import { plantedRows, plantedSplits, writeJsonLines } from './support/rows';

const cli = createCli();
const recordsIn = (path: string) => (readFileSync(path, 'utf8') ? jsonLines(readFileSync(path, 'utf8')) : []);
const classOf = (name: string, limit: number | string) =>
  `class ${name} {\n  int f${name}(int x) {\n    x++;\n    return x < ${limit} ? x : 0;\n  }\n  void shared() {\n    log();\n  }\n}\n`;

describe('mine', () => {
  const { folder, git, commit } = createRepository();
  const many = (limit: number) =>
    Object.fromEntries([...'CDEFGHIJK'].map((name) => [`src/${name}.java`, classOf(name, limit)]));
  commit('start', {
    'src/A.java': classOf('A', 1),
    'src/Größe.java': classOf('B', 1).replaceAll('\n', '\r\n'),
    'src/test/T.java': classOf('T', 1),
    ...many(1),
  });
  const fix = commit('Fix the limit', { 'src/A.java': classOf('A', 2) });
  const feature = commit('Add a prefix', { 'src/A.java': classOf('A', 3) });
  git('mv', 'src/Größe.java', 'src/Größe neu.java');
  const renamed = commit('APP-7 rename and mend', {
    'src/Größe neu.java': classOf('B', 2).replaceAll('\n', '\r\n'),
  });
  commit('Fix comments', { 'src/A.java': `// about A\n${classOf('A', 3).replaceAll('  ', '\t')}` });
  commit('Fix the test', { 'src/test/T.java': classOf('T', 2) });
  commit('Fix everything', many(2));
  commit('Revert "Fix C"', { 'src/C.java': classOf('C', 1) });
  git('switch', '-c', 'side');
  commit('Raise a limit', { 'src/D.java': classOf('D', 9) });
  git('switch', 'main');
  git('merge', '--no-ff', '-m', 'Merge the fix', 'side');
  const announced = git('rev-parse', 'HEAD');
  git('switch', '-c', 'other');
  const onBranch = commit('Fix E', { 'src/E.java': classOf('E', 9) });
  commit('Raise F', { 'src/F.java': classOf('F', 9) });
  git('switch', 'main');
  git('merge', '--no-ff', '-m', 'Merge the fix for E', 'other');

  async function mine(repository: string, flags: string[] = [], env = {}) {
    const out = join(temporaryFolder(), 'mined.jsonl');
    const { stdout, stderr, code } = await cli.run(
      ['mine', repository, '--out', out, '--format', 'json', ...flags],
      { env },
    );
    return { code, stderr, summary: code === 0 && JSON.parse(stdout), records: code === 0 && recordsIn(out) };
  }

  it("labels the parent's lines, and counts what it drops", async () => {
    const index = readFileSync(join(folder, '.git/index'));
    const { summary, records } = await mine(folder);
    expect(records).toMatchObject([
      {
        commit: fix,
        path: 'src/A.java',
        source: classOf('A', 1),
        buggy_lines: [4],
        fixed_lines: ['    return x < 2 ? x : 0;'],
        time: '2020-01-03T00:00:00Z',
      },
      { commit: renamed, path: 'src/Größe.java', source: classOf('B', 1), buggy_lines: [4] },
      { commit: announced, path: 'src/D.java' },
      { commit: onBranch, path: 'src/E.java' },
    ]);
    expect(summary.commits).toEqual({
      kept: 4,
      dropped: { 'not a fix': 4, 'no buggy lines': 2, sweeping: 1, revert: 1, merge: 1 },
    });
    expect(summary.files).toEqual({
      kept: 4,
      dropped: { 'fixed on its branch': 2, 'no change to code': 1, test: 1, sweeping: 9 },
    });
    expect(readFileSync(join(folder, '.git/index'))).toEqual(index);
  });

  it('labels no file twice with --include-merges', async () => {
    const { records } = await mine(folder, ['--include-merges']);
    expect(records.slice(2).map(({ path }) => path)).toEqual(['src/D.java', 'src/E.java', 'src/F.java']);
  });

  it('names the project alike from a subfolder and a linked work tree', async () => {
    const linked = join(temporaryFolder(), 'linked');
    git('worktree', 'add', '--detach', linked);
    for (const from of [folder, join(folder, 'src'), join(folder, '.git'), linked])
      expect((await mine(from)).records[0].project).toBe(basename(folder));
  });

  it('gives the same from a bare clone under unusual settings, and warns of a shallow one', async () => {
    const clones = writeTree(temporaryFolder(), {
      config:
        '[diff]\nrenames=false\nnoprefix=true\nexternal=false\n[color]\nui=always\n[core]\nabbrev=5\nautocrlf=true\n[log]\nshowSignature=true\n[format]\npretty=oneline\n[i18n]\nlogOutputEncoding=UTF-16\n',
    });
    git('clone', '--bare', '.', join(clones, 'bare.git'));
    git('clone', '--depth', '2', `file://${folder}`, join(clones, 'shallow'));
    const { records } = await mine(join(clones, 'bare.git'), [], {
      GIT_CONFIG_GLOBAL: join(clones, 'config'),
    });
    expect(records).toEqual((await mine(folder)).records.map((record) => ({ ...record, project: 'bare' })));
    expect(await mine(join(clones, 'shallow'))).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('shallow clone'),
    });
  });

  it('takes a pattern or a list, and refuses what is not a commit or a repository', async () => {
    const list = join(temporaryFolder(), 'fixes.txt');
    writeFileSync(list, `\uFEFF# ours\r\n${feature.slice(0, 9)} the prefix\r\n`);
    for (const flags of [
      ['--pattern', 'PREFIX'],
      ['--commits', list],
    ])
      expect((await mine(folder, flags)).records).toMatchObject([{ commit: feature }]);
    writeFileSync(list, `${fix}\n--all\n`);
    expect(await mine(folder, ['--commits', list])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('fixes.txt, line 2: "--all" is not a commit'),
    });
    expect(await mine(temporaryFolder())).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('not a git repository'),
    });
  });
});

it('run --repo fine-tunes the bundled model, and reports both beside the baselines', async () => {
  const { folder, commit } = createRepository();
  const names = [...'ABCDEFGHIJKLMNOPQRST'];
  commit('start', Object.fromEntries(names.map((name) => [`${name}.java`, classOf(name, 1)])));
  for (const name of names) commit(`Fix ${name}`, { [`${name}.java`]: classOf(name, 2) });
  const { model, test } = await cli.json(['run', '--repo', folder, '--name', 'ours']);
  expect([model, test.records, Object.keys(test.leads)]).toEqual([
    'ours@1',
    3,
    [expect.stringMatching(/^bundled@/), 'token_count', 'glance'],
  ]);
  expect((await cli.json(['models', 'show', 'ours'])).manifest.config.init).toMatch(/^bundled@/);
});

describe('split', () => {
  // Two files a commit, newest first. The oldest record has the same buggy function as the newest.
  const records = Array.from({ length: 40 }, (_, index) => ({
    id: index,
    source: classOf('A', index % 39),
    buggy_lines: [4],
    project: `p${Math.floor(index / 8)}`,
    commit: `c${index >> 1}`,
    time: new Date(Date.UTC(2024, 0, 30 - (index >> 1))).toISOString(),
    ticket: 'kept',
  }));
  const path = writeJsonLines(join(temporaryFolder(), 'all.jsonl'), records);

  it.each(['time', 'project', 'commit'])(
    'by %s puts no commit or labelled function on two sides, and loses nothing',
    async (by) => {
      const out = temporaryFolder();
      await cli.json(['split', path, '--by', by, '--out', out]);
      const [train, valid, test, dropped] = ['train', 'valid', 'test', 'dropped'].map((name) =>
        recordsIn(join(out, `${name}.jsonl`)),
      );
      const keysOf = (side) =>
        new Set(
          side.flatMap((record) => [
            record.commit,
            record.source,
            record[by],
            ...(record.scored_lines?.flat().includes(7) === false ? [] : ['shared()']),
          ]),
        );
      const keys = [train, valid, test].flatMap((side) => [...keysOf(side)]);
      expect(new Set(keys).size).toBe(keys.length);
      expect([train, valid, test, dropped].flat().sort((a, b) => a.id - b.id)).toMatchObject(records);
      expect(train.length).toBeGreaterThan(Math.max(valid.length, test.length));
      if (by === 'commit') expect(dropped).toEqual([]);
      if (by === 'time')
        expect([test, dropped].map((side) => side.map(({ id }) => id))).toEqual([[0, 1, 2, 3, 4, 5], [39]]);
    },
  );
});

it('import converts the CodRep layout and folder pairs', async () => {
  const folder = writeTree(temporaryFolder(), {
    'codrep/Datasets/Dataset1/Tasks/1.txt': `return 2;\r\n\r\npackage org.apache.demo.x;\r\n${classOf('A', 1)}`,
    'codrep/Datasets/Dataset1/Solutions/1.txt': '5',
    'pairs/before/app/1/A.java': classOf('A', 1),
    'pairs/after/app/1/A.java': classOf('A', 2),
    'pairs/before/app/2/Alone.java': classOf('B', 1),
  });
  const imported = async (...args: string[]) => ({
    ...(await cli.json(['import', ...args, '--out', 'out.jsonl'], { cwd: folder })),
    found: recordsIn(join(folder, 'out.jsonl')),
  });
  expect((await imported('codrep')).found).toEqual([
    {
      id: 'Dataset1-1',
      project: 'demo',
      source: `package org.apache.demo.x;\n${classOf('A', 1)}`,
      buggy_lines: [5],
      fixed_lines: ['return 2;'],
    },
  ]);
  expect(await imported('pairs')).toMatchObject({
    found: [{ project: 'app', buggy_lines: [4] }],
    files: { kept: 1, dropped: { 'no after version': 1 } },
  });
  expect(await imported('pairs/before', 'pairs/after')).toEqual(await imported('pairs'));
});

describe('stats and cleaning', () => {
  const cwd = temporaryFolder();
  const row = (instance: string, is_buggy: number, context_before = '') => ({
    instance,
    context_before,
    context_after: '',
    is_buggy,
  });
  const plain = Array.from({ length: 12 }, (_, index) => row(`f(v${index});`, index % 2));
  writeJsonLines(join(cwd, 'train.jsonl'), [
    ...plain,
    row(' f( v0 );', 0),
    row('f(v1);', 0),
    row('f(v2);', 1, 'g();'),
    row('long();', 1, 'g();'.repeat(50)),
  ]);
  writeJsonLines(join(cwd, 'test.jsonl'), [plain[4], row('h(w);', 1)]);

  it('counts duplicates, conflicts, outliers, overlap and unknown tokens', async () => {
    const { files, overlap, records } = await cli.json(['stats', 'train.jsonl', 'test.jsonl'], { cwd });
    expect(files[0]).toMatchObject({
      records: 16,
      buggy_lines: 8,
      buggy_rate: 0.5,
      duplicates: 1,
      conflicts: 1,
      instances_labelled_both_ways: 2,
      vocabulary_size: 18,
    });
    expect(files[0].lengths).toMatchObject({ min: 5, median: 5, max: 204, outliers: 1 });
    expect([records, files[1].unknown_token_rate, overlap]).toEqual([
      18,
      0.2,
      [{ file: 'test.jsonl', other: 'train.jsonl', records: 1 }],
    ]);
  });

  it('reports what each step removed, and the overlap that is left', async () => {
    const splits = [
      '--train',
      'train.jsonl',
      '--test',
      'test.jsonl',
      ...plantedSplits(temporaryFolder()).slice(2, 4),
      '--name',
      'clean',
    ];
    expect((await cli.json(['tokenize', ...splits], { cwd })).warnings).toEqual([
      expect.stringContaining('1 of the 2 test records are also in the train split'),
    ]);
    const steps = [
      'dropDuplicates=true',
      'conflicts=drop',
      'dropOutliers=true',
      'dropOverlap=true',
      'epochs=1',
    ].flatMap((step) => ['--set', step]);
    const { test, report } = await cli.json(['run', ...splits, ...steps], { cwd });
    expect(test).toMatchObject({
      warnings: [],
      splits: { train: { records: 11, removed: { conflicts: 2, duplicates: 1, outliers: 1, overlap: 1 } } },
    });
    expect(readFileSync(report, 'utf8')).toContain('conflicts: 2, duplicates: 1, outliers: 1, overlap: 1');
  });

  it('--skip-bad counts bad records and keeps them in a rejects file', async () => {
    writeJsonLines(join(cwd, 'some.jsonl'), [...plantedRows(2, 'good'), row('x', 5)]);
    expect(await cli.json(['stats', 'some.jsonl', '--skip-bad'], { cwd })).toMatchObject({
      records: 2,
      skipped_records: 1,
    });
    expect(recordsIn(join(cwd, 'rejects.jsonl'))).toEqual([
      { file: 'some.jsonl', place: 'line 3', reason: 'is_buggy must be 0 or 1, not 5', record: row('x', 5) },
    ]);
  });
});
