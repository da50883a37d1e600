import type { ProbeSites, TestRun } from '@faultline/builds';
import type { Effect } from '../tests/effect';
import { bestOf, type Switched } from '../tests/switching';
import { FailingTest, least } from './failing-test';
import type { Sources } from './source-file';
import { type Counts, Spectrum } from './spectrum';
import type { Suspect } from './suspects';
import { sharedBy, Vocabulary, wordsOf } from './words';

/** What is known of one suspect line. The signals and the reasons are both made from this. */
export interface Facts {
  suspect: Suspect;
  tests: Counts;
  ochiai: number;
  /** Of the outcome of its conditions that goes best with failing. */
  outcome?: { tests: Counts; ochiai: number };
  isInClassUnderTest: boolean;
  /** Whether it runs once for all tests, as a static initialiser does. */
  isOnceOnly: boolean;
  /** These three are the least among the failing tests. See FailingTest. */
  traceDepth?: number;
  linesAfter: number;
  callsSinceFirst: number;
  /** Those that it shares with the names of the failing tests, and their weight. */
  words: string[];
  wordWeight: number;
  /** Of reversing its conditions, if that was tried. */
  effect?: Effect;
}

export interface Observations {
  sites: ProbeSites;
  failing: TestRun[];
  passing: TestRun[];
  switched: Switched;
}

/** More add time, and tell little more. */
const MAX_TESTS_READ = 20;

/** `CartTotalTest` tests `CartTotal` or, if no such class ran, `Cart`. */
function classesUnderTest(failing: TestRun[], files: Set<string>): Set<string> {
  const simpleNameOf = (file: string): string => file.replace(/^.*\/|\.java$/g, '');
  const longestFirst = [...files].sort((a, b) => simpleNameOf(b).length - simpleNameOf(a).length);
  const names = failing.map(({ className }) =>
    className.replace(/^.*\.|\$.*$/g, '').replace(/^Test(?=[A-Z])/, ''),
  );
  return new Set(
    names.flatMap((name) => longestFirst.find((file) => name.startsWith(simpleNameOf(file))) ?? []),
  );
}

/** For each of some values, itself, or if it is infinite the greatest that is not. */
function bounded(values: number[]): number[] {
  const most = values.reduce((a, b) => (b < Infinity ? Math.max(a, b) : a), 0);
  return values.map((value) => Math.min(value, most));
}

export const functionKeyOf = ({ file, member }: Suspect): string => `${member.line} ${file.name}`;

export async function factsOf(suspects: Suspect[], seen: Observations, sources: Sources): Promise<Facts[]> {
  const { sites, switched } = seen;
  const failing = seen.failing.slice(0, MAX_TESTS_READ);
  const spectrum = new Spectrum(seen.failing, seen.passing);
  const files = new Set(suspects.map(({ file }) => file.name));
  const tests = await Promise.all(failing.map((test) => FailingTest.read(test, sites, sources, files)));
  const leastOf = (measure: (test: FailingTest, suspect: Suspect) => number): number[] =>
    suspects.map((suspect) => least(tests.map((test) => measure(test, suspect))));
  const depths = leastOf((test, suspect) => test.depthOf(suspect));
  const linesAfter = bounded(leastOf((test, suspect) => test.linesAfterOf(suspect)));
  const callsSinceFirst = bounded(leastOf((test, suspect) => test.callsSinceFirstOf(suspect)));
  const underTest = classesUnderTest(failing, files);
  const nameWords = wordsOf(failing.map(({ method }) => method ?? '').join(' '));
  const lineWords = suspects.map(({ file, line }) => wordsOf(file.lines[line - 1]));
  const vocabulary = new Vocabulary(lineWords);

  const fileCounts = new Map<string, Counts>();
  /** Any test that uses a class depends on what ran when it was initialised. */
  function countsOfFile({ file }: Suspect): Counts {
    const counts =
      fileCounts.get(file.name) ??
      spectrum.countsOf(suspects.flatMap((each) => (each.file === file ? each.sites : [])));
    fileCounts.set(file.name, counts);
    return counts;
  }

  return suspects.map((suspect, index): Facts => {
    const isOnceOnly = suspect.sites.every((id) => switched.onceOnly.has(id));
    const counts = isOnceOnly ? countsOfFile(suspect) : spectrum.countsOf(suspect.sites);
    const [outcome] = suspect.outcomes
      .filter((id) => !switched.onceOnly.has(id))
      .map((id) => spectrum.countsOf([id]))
      .map((each) => ({ tests: each, ochiai: spectrum.ochiai(each) }))
      .sort((a, b) => b.ochiai - a.ochiai);
    const effects = suspect.outcomes.flatMap((id) => switched.effects.get(sites.at(id).jump ?? '') ?? []);
    const stems = sharedBy(lineWords[index], nameWords);
    return {
      suspect,
      tests: counts,
      ochiai: spectrum.ochiai(counts),
      outcome,
      isInClassUnderTest: underTest.has(suspect.file.name),
      isOnceOnly,
      traceDepth: depths[index] < Infinity ? depths[index] : undefined,
      linesAfter: linesAfter[index],
      callsSinceFirst: callsSinceFirst[index],
      words: stems.map((stem) => nameWords.get(stem) ?? stem),
      wordWeight: vocabulary.overlap(stems),
      effect: effects.length > 0 ? bestOf(effects) : undefined,
    };
  });
}
