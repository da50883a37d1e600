import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { tokenCount } from '@faultline/metrics';
import { Random } from '@faultline/random';
import type { BacktestResult, Finding, ScanResult } from '@faultline/reports';
import { type Pair, secondsOf } from '../compare';
import { installFirstRelease, installJars } from '../peers/install';
import { type PmdReport, runPmd } from '../peers/pmd';
import { faultline, outputOf, usageOfCommand } from '../processes';
import type { Workbench } from '../workbench';

const BACKTEST_AT = '2023-01-01';

export async function checkOut(
  bench: Workbench,
  origin: string | undefined,
  commit = 'HEAD',
): Promise<string> {
  if (!origin) throw new Error('it needs --repos');
  const folder = mkdtempSync(join(bench.scratch, 'clone-'));
  await outputOf('git', ['clone', '--quiet', '--shared', '--no-checkout', origin, folder]);
  await outputOf('git', ['-C', folder, 'checkout', '--quiet', '--detach', commit]);
  return folder;
}

export async function* history(bench: Workbench): AsyncGenerator<Pair> {
  const [folder, firstRelease] = [await checkOut(bench, bench.repositories[0]), await installFirstRelease()];
  const cache = { FAULTLINE_CACHE_DIR: join(bench.scratch, 'cache'), FAULTLINE_CACHE_MB: 512 };
  const coldScan = (flags: string[]) => async (): Promise<number[]> => {
    rmSync(cache.FAULTLINE_CACHE_DIR, { recursive: true, force: true });
    const { seconds, memory } = await usageOfCommand(bench, ['scan', folder, ...flags], cache);
    return [seconds, Math.max(...memory)];
  };
  yield {
    figures: [
      { name: 'first_scan_vs_no_history', unit: 's' },
      { name: 'first_scan_memory', unit: 'MiB' },
    ],
    ours: coldScan([]),
    peer: coldScan(['--no-history']),
  };

  const { findings } = JSON.parse(
    await faultline(bench, ['scan', folder, '--format', 'json'], cache),
  ) as ScanResult;
  let commits = 0;
  yield {
    figures: [{ name: 'next_scan_vs_first_release', unit: 's' }],
    ours: async () => {
      appendFileSync(findings[0].path, `class Added${commits++} { int f(int x) { return x + 1; } }\n`);
      const identity = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com'];
      await outputOf('git', ['-C', folder, ...identity, 'commit', '--quiet', '-am', 'Add a class']);
      return [await secondsOf(() => faultline(bench, ['scan', folder], cache))];
    },
    peer: async () => [
      await secondsOf(() => outputOf(firstRelease, ['scan', folder], { FAULTLINE_HOME: bench.home })),
    ],
  };
}

/** The fixed lines among those that PMD flags, and among as many of the first by priority and by token count. */
async function fixedLinesFound(bench: Workbench, origin: string, classPath: string): Promise<number[]> {
  const json = ['--format', 'json'];
  const past = JSON.parse(
    await faultline(bench, ['backtest', origin, '--at', BACKTEST_AT, ...json]),
  ) as BacktestResult;
  const folder = await checkOut(bench, origin, past.commit);
  const { findings } = JSON.parse(await faultline(bench, ['scan', folder, '--all', ...json])) as ScanResult;
  const reportFile = join(bench.scratch, 'pmd.json');
  await runPmd(classPath, folder, reportFile);
  const { files } = JSON.parse(readFileSync(reportFile, 'utf8')) as PmdReport;
  const flagged = new Set(
    files.flatMap(({ filename, violations }) =>
      violations.map(({ beginline }) => `${filename}:${beginline}`),
    ),
  );
  const fixed = new Set(past.fixes.flatMap(({ lines }) => lines.map(({ path, line }) => `${path}:${line}`)));
  const placeOf = ({ path, line }: Finding): string => `${relative(folder, path)}:${line}`;
  // A finding on a line that no scan ranks, such as an import, can meet no fix, and is not held against PMD.
  const ofPmd = findings.filter((finding) => flagged.has(placeOf(finding)));
  const byTokens = new Random(0)
    .shuffle([...findings])
    .sort((a, b) => tokenCount(b.text) - tokenCount(a.text));
  const found = [findings, ofPmd, byTokens].map(
    (order) => order.slice(0, ofPmd.length).filter((finding) => fixed.has(placeOf(finding))).length,
  );
  console.error(
    `${origin}: ${ofPmd.length} of ${findings.length} lines hold ${found.join(', ')} of ${fixed.size}`,
  );
  return found;
}

export async function* backtesting(bench: Workbench): AsyncGenerator<Pair> {
  if (bench.repositories.length === 0) throw new Error('it needs --repos');
  const classPath = await installJars('pmd');
  const totals = [0, 0, 0];
  for (const origin of bench.repositories)
    for (const [side, found] of (await fixedLinesFound(bench, origin, classPath)).entries())
      totals[side] += found;
  yield {
    figures: ['pmd', 'token_count'].map((peer) => ({ name: `fixed_lines_vs_${peer}`, unit: 'lines' })),
    ours: () => Promise.resolve([totals[0], totals[0]]),
    peer: () => Promise.resolve(totals.slice(1)),
    maxRepeats: 1,
  };
}
