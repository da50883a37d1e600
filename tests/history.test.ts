import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import { createCli } from './support/cli';

const cli = createCli();
const scan = (cwd: string, ...args: string[]) => cli.json(['scan', '--all', ...args], { cwd });
const classOf = (name: string, limit: number) => `class ${name} {
  int calm(int x) {
    x++;
    return x;
  }

  int busy(int[] values, int x) {
    if (x > ${limit} && values[x] != values[x - 1]) return values[x - 1];
    return 0;
  }
}
`;
const lineOf = ({ findings }, path: string, line: number) =>
  findings.find((finding) => finding.path === path && finding.line === line);

/** Two files that end with the same code, of which one kept changing. */
function hotAndCold() {
  const repository = createRepository();
  repository.commit('Start', { 'Cold.java': classOf('Cold', 5), 'Hot.java': classOf('Hot', 1) });
  const ids = [2, 3, 4, 5].map((limit) => repository.commit('Raise', { 'Hot.java': classOf('Hot', limit) }));
  return { ...repository, last: ids[3].slice(0, 7) };
}

function cloneOf(origin: string, ...flags: string[]) {
  const folder = temporaryFolder();
  execFileSync('git', ['clone', '--quiet', ...flags, `file://${origin}`, folder], { stdio: 'pipe' });
  return folder;
}

describe('a scan in a work tree', () => {
  const { folder, git, last } = hotAndCold();

  it('puts code that kept changing first, and says why', async () => {
    const { code, stdout, stderr } = await cli.run(['scan', '--all', '--format', 'json'], { cwd: folder });
    const report = JSON.parse(stdout);
    const [hot, cold] = [lineOf(report, 'Hot.java', 8), lineOf(report, 'Cold.java', 8)];
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(report.findings[0]).toEqual(hot);
    expect(hot.priority).toBeGreaterThan(1.3 * cold.priority);
    expect(hot.reasons).toContain(
      `its function changed 5 times in the last year, last in ${last} (2020-01-06)`,
    );
    expect(report.history).toEqual([{ path: '.', commit: git('rev-parse', 'HEAD'), commits: 5 }]);
    expect(report.functions[0]).toMatchObject({ path: 'Hot.java', function: 'busy', line: 7, end_line: 10 });
    expect(report.functions[0].priority).toBeCloseTo(
      hot.priority + lineOf(report, 'Hot.java', 9).priority,
      6,
    );
    expect(report.findings.every(({ reasons }) => reasons.length > 0)).toBe(true);
    expect(stdout).not.toMatch(/Test|example\.com/);
  });

  it('keeps the scores, and orders by them with --no-history', async () => {
    const [withHistory, without] = [await scan(folder), await scan(folder, '--no-history')];
    const scores = without.findings.map(({ score }) => score);
    expect(scores).toEqual(scores.toSorted((a, b) => b - a));
    for (const { path, line, score, percentile, priority } of without.findings) {
      expect(priority).toBe(score);
      expect(lineOf(withHistory, path, line)).toMatchObject({ score, percentile });
    }
  });

  it('lists functions with their best lines', async () => {
    const { stdout } = await cli.run(['scan', '--by', 'function', '--top', '1'], { cwd: folder });
    expect(stdout).toMatch(/^1\. busy {2}Hot\.java:7 {2}priority [\d.]+\n +8 \| if \(x > 5/);
    expect(stdout).toContain(`- it changed 5 times in the last year, last in ${last}`);
    expect(stdout).not.toContain('Cold.java');
  });

  it.each(['line', 'function'])('shows every line that trips the gate, by %s', async (by) => {
    const gate = String(lineOf(await scan(folder), 'Cold.java', 8).score - 1e-4);
    const result = await cli.run(['scan', '--top', '1', '--by', by, '--fail-above', gate], { cwd: folder });
    expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining('Cold.java:8') });
  });

  it('ranks alike from any folder, and through a server', async () => {
    const whole = await scan(folder);
    const fromOutside = await scan(temporaryFolder(), join(folder, 'Hot.java'));
    expect(fromOutside.findings[0]).toEqual({ ...whole.findings[0], path: join(folder, 'Hot.java') });
    const { address } = await cli.serve(['inference']);
    expect(await scan(folder, '--server', address)).toEqual(whole);
  });

  it('says once that it ranks by code alone outside git', async () => {
    const cwd = writeTree(temporaryFolder(), { 'a/A.java': classOf('A', 1), 'b/B.java': classOf('B', 1) });
    const { stderr } = await cli.run(['scan', 'a', 'b'], { cwd });
    expect(stderr.match(/code alone/g)).toHaveLength(1);
    expect((await cli.run(['scan', '--no-history'], { cwd })).stderr).toBe('');
  });

  it('warns of a shallow clone, and credits no change to where it is cut off', async () => {
    const report = await scan(cloneOf(folder, '--depth=1'));
    expect(report.warnings).toEqual([
      { path: '.', message: expect.stringContaining('git fetch --unshallow') },
    ]);
    expect(JSON.stringify(report.findings)).not.toContain(last);
  });

  it('downloads nothing into a partial clone', async () => {
    git('config', 'uploadpack.allowFilter', 'true');
    const clone = cloneOf(folder, '--filter=blob:none');
    const objects = () => readdirSync(join(clone, '.git/objects'), { recursive: true }).sort();
    const before = objects();
    const report = await scan(clone, '--diff', 'HEAD~2');
    expect(objects()).toEqual(before);
    expect(report.findings).not.toEqual([]);
    expect(report.warnings).toMatchObject([
      { path: '.', message: expect.stringContaining('partial clone') },
      { path: 'Hot.java', message: expect.stringContaining('all its lines count as changed') },
    ]);
  });

  it('refuses weights that it cannot use, saying where', async () => {
    const shipped = readFileSync(installedPath('models/priority.json'), 'utf8');
    const files = writeTree(temporaryFolder(), {
      'typo.json': shipped.replace('"weight"', '"wieght"'),
      'newer.json': shipped.replace('"formatVersion": 1', '"formatVersion": 2'),
    });
    const errorOf = async (name: string) =>
      (await cli.run(['scan', '--weights', join(files, name)], { cwd: folder })).stderr;
    expect(await errorOf('typo.json')).toMatch(/typo\.json: signals\.score/);
    expect(await errorOf('newer.json')).toMatch(/newer\.json has format version 2/);
  });
});

describe('the cache', () => {
  it('never changes a result: cold, warm, shared, damaged, or many commits behind', async () => {
    const { folder, commit } = hotAndCold();
    const cache = temporaryFolder();
    const cached = () => cli.json(['scan', '--all'], { cwd: folder, env: { FAULTLINE_CACHE_DIR: cache } });
    const entries = () => readdirSync(join(cache, 'v1')).map((name) => join(cache, 'v1', name));
    const expected = await scan(folder, '--no-cache');
    expect(await Promise.all([cached(), cached()])).toEqual([expected, expected]);
    expect(entries().length).toBeGreaterThan(2);
    expect(await cached()).toEqual(expected);
    for (const path of entries()) writeFileSync(path, readFileSync(path).reverse());
    expect(await cached()).toEqual(expected);
    commit('Fix the limit', { 'Cold.java': classOf('Cold', 9) });
    const later = await scan(folder, '--no-cache');
    expect(later).not.toEqual(expected);
    expect(await cached()).toEqual(later);
  });
});
