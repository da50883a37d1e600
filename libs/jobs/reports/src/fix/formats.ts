import { type Findings, PASSING_PATCH, PATCH_CAVEAT, runRule, SUSPECT_LINE } from '@faultline/findings';
import { findingsSarif } from '../findings/sarif';
import { findingsText } from '../findings/terminal';
import { failuresText, locateText } from '../locate/formats';
import { listedOf } from '../locate/listing';
import { count, printable } from '../text';
import type { FixReport, SearchSummary } from './fix-report';
import { type FixView, fixWarningsOf } from './fix-result';

const ENDINGS: Record<SearchSummary['stopped_by'], string> = {
  found: '',
  time: ' The time ran out: --max-time gives more.',
  'no more candidates': ' There was nothing more to try.',
  interruption: ' The search was interrupted.',
};

/** Without a fix, they are the suspect lines. */
function findingsOf(report: FixReport, { shownPathOf }: FixView): Findings {
  const { fixes, located } = report;
  return {
    rules: [PASSING_PATCH, SUSPECT_LINE],
    diagnostics:
      fixes.length > 0
        ? runRule(PASSING_PATCH, { fixes, shownPathOf })
        : runRule(SUSPECT_LINE, listedOf(located, {})),
    notices: fixWarningsOf(report).map((message) => ({ path: '', message })),
  };
}

function* summaryOf({ fixes, search }: FixReport, { applied, shownPathOf }: FixView): Generator<string> {
  const { tried, compiled, passed, seconds } = search;
  const [all, built, more] = [tried, compiled, passed - fixes.length].map((n) => n.toLocaleString('en'));
  const patches = `${all} ${tried === 1 ? 'patch' : 'patches'}`;
  yield `Tried ${patches} in ${seconds.toFixed(1)} s, of which ${built} compiled.${ENDINGS[search.stopped_by]}`;
  if (fixes.length === 0) {
    if (passed > 0) yield `${more} passed in Faultline's own JVM, but the build confirmed none.`;
    yield 'No fix was found.';
    return;
  }
  if (passed > fixes.length) yield `${more} more passed in Faultline's own JVM: --top N confirms more.`;
  if (applied !== null) {
    const paths = fixes[applied - 1].patch.map(({ path }) => shownPathOf(path));
    yield printable(
      `Wrote fix ${applied} to ${paths.length > 3 ? count(paths.length, 'file') : paths.join(', ')}.`,
    );
  } else yield 'No file was changed.';
  yield PATCH_CAVEAT;
}

export function* fixText(report: FixReport, view: FixView, hasColour: boolean): Generator<string> {
  if (report.fixes.length === 0) yield* locateText(report.located, {}, hasColour);
  else {
    yield* failuresText(report.located.failed, hasColour);
    yield* findingsText(findingsOf(report, view), hasColour, view.shownPathOf);
  }
  yield* summaryOf(report, view);
}

/** `relativePath` gives a path from the root of the sources, with forward slashes. */
export function fixSarif(
  report: FixReport,
  view: FixView,
  relativePath: (path: string) => string,
): Generator<string> {
  const failed = report.located.failed.map(({ test, name, message }) => ({ test, name, message }));
  const properties = { failed, search: report.search, applied: view.applied };
  return findingsSarif(findingsOf(report, view), (path) => path && relativePath(path), properties);
}
