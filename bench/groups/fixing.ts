import { cpSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { isTestPath } from '@faultline/java';
import type { FixResult, LocateResult, SuggestResult } from '@faultline/reports';
import { type Pair, secondsOf } from '../compare';
import { inProject } from '../processes';
import type { Workbench } from '../workbench';

const SECONDS = '60';
/** More than pass, so that neither side stops at its first find. */
const TOP = '1000';

export async function* fixing(bench: Workbench): AsyncGenerator<Pair> {
  const { redBuild } = bench;
  if (!redBuild)
    throw new Error('give a Maven project as --project, and its failing test classes as --tests');
  const folder = join(mkdtempSync(join(bench.scratch, 'fixing-')), 'project');
  cpSync(redBuild.project, folder, { recursive: true, preserveTimestamps: true });
  const tests = redBuild.tests.join();
  const check = `mvn -o -q test '-Dtest=${tests}' -Dsurefire.failIfNoSpecifiedTests=false`;

  const { findings } = await inProject<LocateResult>(bench, folder, ['locate', '--test', tests]);
  const place = findings.find(({ path }) => !isTestPath(path));
  if (!place) throw new Error('locate ranked no line for suggest to start from');

  yield {
    figures: [
      { name: 'fix_vs_suggest_check', unit: 'tries/s' },
      { name: 'fix_compiled_vs_suggest_check', unit: 'tries/s' },
    ],
    maxRepeats: 1,
    async ours(): Promise<number[]> {
      const args = ['fix', '--test', tests, '--max-time', SECONDS, '--top', TOP];
      const { search } = await inProject<FixResult>(bench, folder, args);
      return [search.tried / search.seconds, search.compiled / search.seconds];
    },
    async peer(): Promise<number[]> {
      const args = [
        'suggest',
        `${place.path}:${place.line}`,
        '--check',
        check,
        '--timeout',
        '600',
        '--top',
        TOP,
      ];
      let result: SuggestResult | undefined;
      const timed = (tries: number): Promise<number> =>
        secondsOf(async () => {
          result = await inProject<SuggestResult>(bench, folder, [...args, '--tries', String(tries)]);
        });
      const counts = (): number[] => [
        (result?.check?.tried ?? 0) + (result?.compile?.rejected ?? 0),
        result?.check?.tried ?? 0,
      ];
      // The difference leaves out copying and the first run, as the other side leaves out locating.
      const [short, few] = [await timed(1), counts()];
      const [long, many] = [await timed(6), counts()];
      if (many[1] <= few[1] || long <= short)
        throw new Error(`suggest has too few candidates for ${place.path}:${place.line}`);
      return many.map((count, index) => (count - few[index]) / (long - short));
    },
  };
}
