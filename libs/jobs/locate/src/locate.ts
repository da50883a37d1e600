import { relative, sep } from 'node:path';
import { testNameOf, type TestRun } from '@faultline/builds';
import { destinationOf } from '@faultline/disk';
import type { FailedTest, LocatedFunction, LocatedLine, LocateReport } from '@faultline/reports';
import { investigate, type Investigation } from './investigation';
import { type RankedLine, rankFunctions } from './ranking/rank';
import { reasonsOf } from './ranking/reasons';
import type { LocateContext, LocateRequest } from './request';

const LINES_PER_FUNCTION = 3;

const rounded = (value: number): number => Number(value.toPrecision(4));

export function failedTestOf(test: TestRun): FailedTest {
  const { message = 'the test failed', frames = '' } = test;
  return {
    test: testNameOf(test),
    name: test.name ?? testNameOf(test),
    message,
    trace: message + frames.trimEnd(),
  };
}

export function reportOf({
  red,
  lines,
  failed,
  failing,
  passing,
  flaky,
  isUnderBuild,
}: Investigation): LocateReport {
  const here = destinationOf(process.cwd());
  const shown = (path: string): string => relative(here, path).split(sep).join('/');
  const total = { failing: failing.length, passing: passing.length };
  const located = new Map(
    lines.map((ranked): [RankedLine, LocatedLine] => {
      const { file, line, member } = ranked.suspect;
      const place = {
        path: shown(file.path),
        line,
        function: member.name,
        text: file.lines[line - 1].trim(),
      };
      return [ranked, { ...place, suspicion: rounded(ranked.suspicion), reasons: reasonsOf(ranked, total) }];
    }),
  );
  const functions = rankFunctions(lines).map(({ suspicion, lines: own }): LocatedFunction => {
    const best = own.slice(0, LINES_PER_FUNCTION).map((ranked) => located.get(ranked) as LocatedLine);
    const { name, line, endLine } = own[0].suspect.member;
    const reasons = best[0].reasons.map((reason) => `line ${best[0].line}: ${reason}`);
    return {
      path: best[0].path,
      function: name,
      line,
      end_line: endLine,
      suspicion: rounded(suspicion),
      reasons,
      lines: best,
    };
  });
  return {
    findings: [...located.values()],
    functions,
    failed: failed.map(failedTestOf),
    flaky,
    warnings: [...red.warnings],
    summary: {
      evidence: isUnderBuild ? 'coverage under the build' : 'coverage',
      ...total,
      lines: lines.length,
      functions: functions.length,
    },
    sources: new Map(lines.map(({ suspect: { file } }) => [shown(file.path), file.lines])),
  };
}

/** From the failing tests of the project around the current folder to the lines that may be at fault. */
export function locateFault(request: LocateRequest, context: LocateContext): Promise<LocateReport> {
  return investigate('.', request, context, reportOf);
}
