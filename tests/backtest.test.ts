import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import { createCli } from './support/cli';

const cli = createCli();
const FUNCTIONS = 24;
const classOf = (name: string, limitOf: (index: number) => number) => {
  const method = (_, index: number) =>
    `  int f${index}(int x) {\n    x = ${name}.g(x, ${index}) + ${limitOf(index)};\n    return x;\n  }\n`;
  return `class ${name} {\n${Array.from({ length: FUNCTIONS }, method).join('')}}\n`;
};
/** The last day of the past is 2020-01-07. */
const AT = ['--at', '2020-01-08'];

/** One file keeps changing. Then each of its functions gets a fix, or each of another file's. */
function repositoryFixing(name: string, fixes = FUNCTIONS) {
  const repository = createRepository();
  const names = ['Hot', 'Cold', 'Idle', 'Still'];
  repository.commit(
    'Start',
    Object.fromEntries(names.map((each) => [`${each}.java`, classOf(each, () => 5)])),
  );
  for (const limit of [1, 2, 3, 4, 5]) repository.commit('Tune', { 'Hot.java': classOf('Hot', () => limit) });
  repository.commit('Make room', { [`${name}.java`]: `// a\n// b\n${classOf(name, () => 5)}` });
  repository.git('mv', `${name}.java`, 'Moved.java');
  repository.commit('Move');
  for (let fixed = 0; fixed < fixes; fixed++) {
    const source = `// a\n// b\n${classOf(name, (index) => (index <= fixed ? 6 : 5))}`;
    repository.commit(`Fix <b>f${fixed}</b>`, { 'Moved.java': source });
  }
  return repository;
}

describe('backtest', () => {
  const [foreseen, surprising] = [repositoryFixing('Hot'), repositoryFixing('Cold')];

  it('finds later fixes under their old names and numbers, and measures how early they come', async () => {
    writeTree(foreseen.folder, { 'Idle.java': 'work in progress' });
    const result = await cli.json(['backtest', foreseen.folder, ...AT]);
    expect(foreseen.git('status', '--short')).toBe('M Idle.java');
    expect(result.summary).toEqual({ files: 4, lines: 192, functions: 96, fixes: 24, fixed_lines: 24 });
    expect(result.fixes.map(({ path, line }) => `${path}:${line}`).sort()).toEqual(
      Array.from({ length: FUNCTIONS }, (_, index) => `Hot.java:${3 + 4 * index}`).sort(),
    );
    const { priority, history_alone, token_count, chance } = result.rankers;
    expect([priority.auc.value, history_alone.auc.value, chance.auc.value]).toEqual([1, 1, 0.5]);
    // 72 of the 168 clean lines tie with the fixed ones, and the rest are shorter.
    expect(token_count.auc.value).toBeCloseTo(1 - 36 / 168);
    expect([priority.functions_fixed.value, chance.functions_fixed.value]).toEqual([1, 0.25]);
  });

  it('ranks as a scan did on that day, whatever came later', async () => {
    const then = temporaryFolder();
    foreseen.git('worktree', 'add', '--detach', then, `HEAD~${FUNCTIONS + 2}`);
    const { findings } = await cli.json(['scan', '--all'], { cwd: then });
    const rankOf = (path: string, line: number) => {
      const { priority } = findings.find((finding) => finding.path === path && finding.line === line);
      return findings.filter((finding) => finding.priority > priority).length + 1;
    };
    surprising.commit('Ignore the past', { '.git-blame-ignore-revs': surprising.git('rev-list', 'HEAD') });
    for (const { folder } of [foreseen, surprising]) {
      const { fixes } = await cli.json(['backtest', folder, ...AT]);
      expect(fixes).toHaveLength(FUNCTIONS);
      expect(fixes.map(({ rank }) => rank)).toEqual(fixes.map(({ path, line }) => rankOf(path, line)));
    }
  });

  it('draws the plot and lists the fixes, as text and as a page', async () => {
    const outputOf = async (format: string) =>
      (await cli.run(['backtest', ...AT, '--format', format], { cwd: foreseen.folder })).stdout;
    expect(await outputOf('text')).toMatch(/Token count +0\.79.*lines read:\n100% \|.*Fix <b>f/s);
    const page = await outputOf('html');
    expect(page).toContain('<svg');
    expect(page).not.toContain('<b>');
  });

  it('gives no figure for too few fixes', async () => {
    const result = await cli.json(['backtest', repositoryFixing('Hot', 3).folder, ...AT]);
    expect(result).toMatchObject({ rankers: null, note: expect.stringContaining('too few fixes') });
  });

  it.each([
    [[], 'has no commit before 2018'],
    [['--at', '2020-02-30'], 'is not a date'],
    [[...AT, '--pattern', '('], '--pattern'],
  ])('refuses %j', async (flags, message) => {
    const result = await cli.run(['backtest', foreseen.folder, ...flags]);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });

  it('refits weights that follow the fixes, and judges them on the repository left out', async () => {
    const out = join(temporaryFolder(), 'weights.json');
    await cli.json(['refit', surprising.folder, ...AT, '--out', out]);
    expect(JSON.parse(readFileSync(out, 'utf8')).signals.file_heat.weight).toBeLessThan(0);
    const aucWith = async (...flags: string[]) =>
      (await cli.json(['backtest', surprising.folder, ...AT, ...flags])).rankers.priority.auc.value;
    expect(await aucWith('--weights', out)).toBeGreaterThan(await aucWith());
    const both = await cli.json(['refit', foreseen.folder, surprising.folder, ...AT, '--out', out]);
    expect(both.held_out.priority.auc).toBeLessThan(both.held_out.token_count.auc);
  });
});
