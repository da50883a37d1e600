import { relative, resolve, sep } from 'node:path';
import { applyFirstFix, fixForReport, type FixOptions, fixViewOf } from '@faultline/api';
import { unifiedDiff } from '@faultline/findings';
import { workTreeOf } from '@faultline/git';
import { type FixReport, fixResultOf, fixSarif, fixText, fixWarningsOf } from '@faultline/reports';
import { untilInterrupted } from '../interruption';
import type { CommonOptions } from '../program/options';
import { hasColour, note, noteLines, print, printLines, warn } from '../terminal/output';
import { StageBars } from '../terminal/stage-bars';

type Options = CommonOptions & FixOptions & { test?: string[] };

async function show(report: FixReport, applied: number | null, format: string): Promise<void> {
  const view = fixViewOf(applied, note);
  if (format === 'json') return print(JSON.stringify(fixResultOf(report, view), null, 2));
  if (format === 'text') return printLines(fixText(report, view, hasColour()));
  if (format === 'sarif') {
    // From the top of the repository, as code scanning wants.
    const top = workTreeOf(resolve('.')) ?? '.';
    return printLines(fixSarif(report, view, (path) => relative(top, path).split(sep).join('/')));
  }
  // Fixes are alternatives, so a patch holds one. The reasons to doubt it are for the person who watches.
  for (const text of fixText(report, view, false)) noteLines(text);
  const chosen = report.fixes.at((applied ?? 1) - 1);
  if (chosen) process.stdout.write(unifiedDiff(chosen.patch, view.patchPathOf));
}

export function fix(options: Options): Promise<void> {
  return untilInterrupted(async (interruption) => {
    const bars = new StageBars();
    const report = await fixForReport(
      { ...options, ...bars.listeners, tests: options.test },
      interruption,
    ).finally(() => bars.stop());
    fixWarningsOf(report).forEach(warn);
    if (report.fixes.length === 0) process.exitCode = 1;
    let applied: number | null = null;
    try {
      if (options.apply && !interruption.aborted) applied = applyFirstFix(report);
    } finally {
      // A file that was edited during the search must not cost what the search found.
      await show(report, applied, options.format);
    }
  });
}
