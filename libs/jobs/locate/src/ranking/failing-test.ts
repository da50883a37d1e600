import type { ProbeSites, TestRun, Visit } from '@faultline/builds';
import { parseFrames } from '../trace/frames';
import type { Sources } from './source-file';
import type { Suspect } from './suspects';

export const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);

/** The phase after which only the test's tear-down ran, unless that is what failed. */
async function lastPhaseOf(test: TestRun, sites: ProbeSites, sources: Sources): Promise<number> {
  let last = test.phases;
  for (const [id, { firstPhase }] of test.visits) {
    const { isTest, file: name, line } = sites.at(id);
    const file = isTest && firstPhase < last ? await sources.read(name, 'test') : undefined;
    const method = file?.structure.methodAt({ line });
    if (!file || !method || test.frames?.includes(`.${method.name}(`)) continue;
    const annotations = file.unit.tokens.slice(method.from, method.at);
    if (method.name === 'tearDown' || annotations.some(({ text }) => /^After(Each|Method)?$/.test(text)))
      last = firstPhase;
  }
  return last;
}

/** Where a line stands in one test's way to its failure. Each answer is Infinity if the line has no part in it. */
export class FailingTest {
  private readonly linesAfter = new Map<number, number>();
  private readonly depths = new Map<string, number>();

  private constructor(
    private readonly test: TestRun,
    private readonly lastPhase: number,
    sites: ProbeSites,
    files: Set<string>,
  ) {
    const lines = [...test.visits].filter(
      ([id, visit]) => !sites.at(id).isTest && !sites.at(id).jump && visit.lastPhase <= lastPhase,
    );
    lines
      .sort(([, a], [, b]) => b.lastStep - a.lastStep)
      .forEach(([id], index) => this.linesAfter.set(id, index));
    const frames = parseFrames(`${test.message?.split('\n', 1)[0]}${test.frames}`)
      .map((frame) => ({
        ...frame,
        name: frame.className.replace(/[^.]*$/, '').replaceAll('.', '/') + frame.file,
      }))
      .filter(({ name }) => files.has(name))
      .sort((a, b) => b.causeDepth - a.causeDepth);
    for (const { name, line } of frames)
      if (!this.depths.has(`${line} ${name}`)) this.depths.set(`${line} ${name}`, this.depths.size);
  }

  /** `files` are the names of the main files that ran. */
  static async read(
    test: TestRun,
    sites: ProbeSites,
    sources: Sources,
    files: Set<string>,
  ): Promise<FailingTest> {
    return new FailingTest(test, await lastPhaseOf(test, sites, sources), sites, files);
  }

  /** Among the project's frames in the stack trace, from 0. */
  depthOf({ file, line }: Suspect): number {
    return this.depths.get(`${line} ${file.name}`) ?? Infinity;
  }

  /** How many other lines of main code ran after it. */
  linesAfterOf({ sites }: Suspect): number {
    return least(
      sites.map(
        (id) => this.linesAfter.get(id) ?? (this.test.visits.has(id) ? this.linesAfter.size : Infinity),
      ),
    );
  }

  /** How often the test called main code again after the line first ran. An old line has passed more assertions. */
  callsSinceFirstOf({ sites }: Suspect): number {
    const first = least(
      sites.flatMap((id): Visit | [] => this.test.visits.get(id) ?? []).map(({ firstPhase }) => firstPhase),
    );
    return first > this.lastPhase ? Infinity : this.lastPhase - first;
  }
}
