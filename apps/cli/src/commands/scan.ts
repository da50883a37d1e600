import { basename, relative, resolve, sep } from 'node:path';
import { InputError } from '@faultline/errors';
import { scanHtml, scanJson, type ScanReport, scanSarif, scanText } from '@faultline/reports';
import {
  changedTargets,
  detailFiles,
  findTargets,
  type Ranking,
  repositoryRootOf,
  type Selection,
  type SelectionOptions,
} from '@faultline/scan';
import type { CommonOptions } from '../program/options';
import { rankTargets } from '../scoring/rank-targets';
import { openScorer, type ScorerChoice } from '../scoring/scorer';
import { settingsOf } from '../settings';
import { note, printLines, warn } from '../terminal/output';

interface ScanOptions extends CommonOptions, ScorerChoice, Partial<SelectionOptions> {
  diff?: string;
  staged?: boolean;
  top: number;
  all?: boolean;
  failAbove?: number;
}

const FILES_IN_HEAT_MAP = 100;

function select(
  paths: string[],
  { diff, staged = false, exclude = [], includeTests = false, includeGenerated = false }: ScanOptions,
): Promise<Selection> {
  const options = { exclude, includeTests, includeGenerated };
  if (diff === undefined && !staged) return findTargets(paths, options);
  if (paths.includes('-'))
    throw new InputError('--diff and --staged compare files in a repository, and cannot read standard input');
  return changedTargets(paths, { revision: diff, staged }, options);
}

/** The files whose source the format shows, best first. */
function pathsToShow(format: string, listed: string[], { peaks }: Ranking): Set<string> {
  if (format !== 'html') return new Set(format === 'text' ? listed : []);
  const hottest = [...peaks].sort(([, a], [, b]) => b - a).slice(0, FILES_IN_HEAT_MAP);
  return new Set([...listed, ...hottest.map(([path]) => path)]);
}

/** From the top of the repository, as code scanning wants; else from here; else from the folder that was named. */
function sourceRelative(paths: string[]): (path: string) => string {
  const bases = [...paths.map((path) => repositoryRootOf(resolve(path))), '.', ...paths].filter(
    (base) => base !== undefined,
  );
  return (path) => {
    const inside = bases
      .map((base) => relative(base, path).split(sep))
      .find(([first]) => first !== '' && first !== '..');
    return inside?.join('/') ?? basename(path);
  };
}

function render(format: string, report: ScanReport, paths: string[]): Iterable<string> {
  if (format === 'json') return scanJson(report);
  if (format === 'sarif') return scanSarif(report, sourceRelative(paths));
  if (format === 'html') return [scanHtml(report)];
  return scanText(
    report,
    Boolean(process.stdout.isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb',
  );
}

export async function scan(named: string[], options: ScanOptions): Promise<void> {
  const paths = named.length > 0 ? named : ['.'];
  const settings = settingsOf(options);
  // WebAssembly starts at once and runs on every core, so a scan loads native TensorFlow only when told to.
  if (settings.backend === 'auto') settings.backend = 'wasm';
  const selection = await select(paths, options);
  const scorer = await openScorer(options, settings);
  const ranking = await rankTargets(
    selection,
    scorer,
    options.all ? Infinity : options.top,
    settings,
    Boolean(options.server),
  );
  const { skipped, warnings, summary } = ranking;
  const findings = ranking.findings();
  const targets = new Map(selection.targets.map((target) => [target.path, target]));
  const shown = [
    ...pathsToShow(
      options.format,
      findings.map(({ path }) => path),
      ranking,
    ),
  ].flatMap((path) => targets.get(path) ?? []);
  const details = await detailFiles(shown, findings, scorer.score, options.format === 'html');
  scorer.close();

  for (const { path, message } of warnings) warn(`${path}: ${message}`);
  if (options.failAbove !== undefined && findings[0]?.score > options.failAbove) {
    note(`The highest score, ${findings[0].score}, is above --fail-above ${options.failAbove}.`);
    process.exitCode = 1;
  }
  await printLines(
    render(options.format, { model: scorer.model, findings, skipped, warnings, summary, details }, paths),
  );
}
