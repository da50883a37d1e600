import { basename, relative, resolve, sep } from 'node:path';
import { scanForReport, type ScanOptions } from '@faultline/api';
import { workTreeOf } from '@faultline/git';
import { isJavaPath } from '@faultline/java';
import { scanHtml, scanJson, type ScanReport, scanSarif, scanText } from '@faultline/reports';
import type { SourceShown } from '@faultline/scan';
import type { CommonOptions } from '../program/options';
import { hasColour, note, printLines, warn } from '../terminal/output';
import { withProgress } from '../terminal/stage-progress';

const SOURCE_SHOWN: Record<string, SourceShown> = { text: 'listed', html: 'hottest' };

/** From the top of the repository, as code scanning wants; else from here; else from the folder that was named. */
function sourceRelative(paths: string[]): (path: string) => string {
  const bases = [...paths.map((path) => workTreeOf(resolve(path))), '.', ...paths].filter(
    (base) => base !== undefined,
  );
  return (path) => {
    if (bases.some((base) => relative(path, base) === '') && !isJavaPath(path)) return '';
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
  return scanText(report, hasColour());
}

export async function scan(named: string[], options: CommonOptions & ScanOptions): Promise<void> {
  const paths = named.length > 0 ? named : ['.'];
  const { format, failAbove } = options;
  const report = await withProgress('Scanning', (onProgress) =>
    scanForReport(paths, { ...options, onProgress, onNote: note, onWarning: warn }, SOURCE_SHOWN[format]),
  );
  for (const { path, message } of report.warnings) warn(`${path}: ${message}`);
  const highest = report.findings.reduce((most, { score }) => Math.max(most, score), 0);
  if (failAbove !== undefined && report.unchecked.length > 0) {
    for (const { path, reason } of report.unchecked) warn(`--fail-above could not check ${path}: ${reason}`);
    note('The gate cannot pass. Mend these paths, or leave them out with --exclude or .faultlineignore.');
    process.exitCode = 2;
  }
  if (failAbove !== undefined && highest > failAbove) {
    note(`The highest score, ${highest}, is above --fail-above ${failAbove}.`);
    process.exitCode = 1;
  }
  await printLines(render(format, report, paths));
}
