import { type Sites, type TestRun, type Visit } from '@faultline/builds';
import type { Effect } from '../tests/effect';
import { bestOf, type Switched } from '../tests/switching';
import { parseFrames } from '../trace/frames';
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
  /** How many lines of its function the same tests ran. */
  tied: number;
  isInClassUnderTest: boolean;
  /** Its place among the project's frames in a stack trace, from 0. */
  traceDepth?: number;
  /** Among the failing tests, the fewest other lines that ran after it. */
  linesAfter: number;
  /** And the fewest of the test's own calls since it first ran, and since it last did. */
  callsSinceFirst: number;
  callsSinceLast: number;
  /** Whether the last lines of a failing test name its function. */
  isCalledLast: boolean;
  /** With the names of the failing tests. */
  words: { line: string[]; lineWeight: number; functionWeight: number; bodyWeight: number };
  /** Of reversing its conditions, and those of its function. */
  effect?: Effect;
  functionEffect?: Effect;
  score?: number;
  [more: string]: unknown;
}

export interface Observations {
  sites: Sites;
  failing: TestRun[];
  passing: TestRun[];
  switched: Switched;
  /** The model's, by path and line. */
  scores: Map<string, Map<number, number>>;
}

/** More add time, and tell little more. */
const MAX_TESTS_READ = 20;
const LAST_LINES = 2;

/** One failing test, as the ranking reads it. */
class Failure {
  private readonly linesAfter = new Map<number, number>();
  private readonly depths = new Map<string, number>();

  constructor(
    private readonly test: TestRun,
    sites: Sites,
    suspects: Suspect[],
  ) {
    const latestFirst = [...test.visits]
      .filter(([id]) => !sites.at(id).isTest && !sites.at(id).jump)
      .sort(([, a], [, b]) => b.lastStep - a.lastStep);
    latestFirst.forEach(([id], index) => this.linesAfter.set(id, index));
    const files = new Set(suspects.map(({ file }) => file.name));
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

  depthOf({ file, line }: Suspect): number {
    return this.depths.get(`${line} ${file.name}`) ?? Infinity;
  }

  timingOf({ sites }: Suspect): [linesAfter: number, callsSinceFirst: number, callsSinceLast: number] {
    const visits = sites.flatMap((id): Visit | [] => this.test.visits.get(id) ?? []);
    if (visits.length === 0) return [Infinity, Infinity, Infinity];
    return [
      least(sites.map((id) => this.linesAfter.get(id) ?? this.linesAfter.size)),
      this.test.phases - least(visits.map(({ firstPhase }) => firstPhase)),
      least(visits.map(({ lastPhase }) => this.test.phases - lastPhase)),
    ];
  }
}

const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);

/** `CartTotalTest` tests `CartTotal` or, if no such class ran, `Cart`. */
function classesUnderTest(failing: TestRun[], suspects: Suspect[]): Set<string> {
  const simpleNameOf = (file: string): string => file.replace(/^.*\/|\.java$/g, '');
  const files = [...new Set(suspects.map(({ file }) => file.name))].sort(
    (a, b) => simpleNameOf(b).length - simpleNameOf(a).length,
  );
  const names = failing.map(({ className }) =>
    className.replace(/^.*\.|\$.*$/g, '').replace(/^Test(?=[A-Z])/, ''),
  );
  return new Set(names.flatMap((name) => files.find((file) => name.startsWith(simpleNameOf(file))) ?? []));
}

/** The text of the test code that ran last before each failure, and all of the test code that ran. */
async function testCodeOf(
  failing: TestRun[],
  sites: Sites,
  sources: Sources,
): Promise<{ last: string; all: string }> {
  const texts = { last: '', all: '' };
  for (const { visits, method } of failing) {
    const own = [...visits]
      .filter(([id]) => sites.at(id).isTest)
      .sort(([, a], [, b]) => b.lastStep - a.lastStep);
    let taken = 0;
    for (const [id] of own) {
      const { file: name, line } = sites.at(id);
      const file = await sources.read(name, 'test');
      const text = ` ${file?.lines[line - 1] ?? ''}`;
      if (taken < LAST_LINES) texts.last += text;
      if (file?.memberAt(line)?.name !== method) continue;
      taken++;
      texts.all += text;
    }
  }
  return texts;
}

function groupedBy<Item>(items: Item[], keyOf: (item: Item) => string): (item: Item) => Item[] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return (item) => groups.get(keyOf(item)) ?? [];
}

export const functionKeyOf = ({ file, member }: Suspect): string => `${member.line} ${file.name}`;

export async function factsOf(suspects: Suspect[], seen: Observations, sources: Sources): Promise<Facts[]> {
  const { sites, switched, scores } = seen;
  const failing = seen.failing.slice(0, MAX_TESTS_READ);
  const spectrum = new Spectrum(seen.failing, seen.passing);
  const failures = failing.map((test) => new Failure(test, sites, suspects));
  const underTest = classesUnderTest(failing, suspects);
  const code = await testCodeOf(failing, sites, sources);
  const calledLast = new Set(
    [...code.last.matchAll(/(\w+)\s*(?:<[\w<>, ]*>)?\(|::(\w+)/g)].map(
      ([, call, reference]) => call ?? reference,
    ),
  );
  const nameWords = wordsOf(failing.map(({ method }) => method ?? '').join(' '));
  const bodyWords = wordsOf(
    `${code.last} ${failing.map(({ message = '' }) => message.slice(0, 300).replace(/^[\w.$]+:/, '')).join(' ')}`,
  );
  const wordsByLine = new Map(suspects.map((each) => [each, wordsOf(each.file.lines[each.line - 1])]));
  const vocabulary = new Vocabulary([...wordsByLine.values()]);
  const inFile = groupedBy(suspects, ({ file }) => file.name);
  const inFunction = groupedBy(suspects, functionKeyOf);

  const fileCounts = new Map<string, Counts>();
  /** Any test that uses a class depends on what ran when it was initialised. */
  function countsOf(suspect: Suspect): Counts {
    const own = spectrum.countsOf(suspect.sites);
    if (!suspect.sites.every((id) => switched.onceOnly.has(id))) return own;
    const { name } = suspect.file;
    const ofFile = fileCounts.get(name) ?? spectrum.countsOf(inFile(suspect).flatMap((each) => each.sites));
    fileCounts.set(name, ofFile);
    return ofFile;
  }
  const counts = new Map(suspects.map((each) => [each, countsOf(each)]));
  const tiedWith = groupedBy(
    suspects,
    (each) => `${JSON.stringify(counts.get(each))} ${functionKeyOf(each)}`,
  );
  const tiedAll = groupedBy(suspects, (each) => JSON.stringify(counts.get(each)));
  const effectsOn = ({ outcomes }: Suspect): Effect[] =>
    outcomes.flatMap((id) => switched.effects.get(sites.at(id).jump ?? '') ?? []);
  const bestAmong = (effects: Effect[]): Effect | undefined =>
    effects.length > 0 ? bestOf(effects) : undefined;

  return suspects.map((suspect): Facts => {
    const tests = counts.get(suspect) as Counts;
    const [outcome] = suspect.outcomes
      .filter((id) => !switched.onceOnly.has(id))
      .map((id) => spectrum.countsOf([id]))
      .map((each) => ({ tests: each, ochiai: spectrum.ochiai(each) }))
      .sort((a, b) => b.ochiai - a.ochiai);
    const timings = failures.map((failure) => failure.timingOf(suspect));
    const timing = (index: number): number =>
      Math.min(suspects.length, least(timings.map((each) => each[index])));
    const depth = least(failures.map((failure) => failure.depthOf(suspect)));
    const lineWords = wordsByLine.get(suspect) as Set<string>;
    const shared = sharedBy(lineWords, nameWords);
    return {
      suspect,
      tests,
      ochiai: spectrum.ochiai(tests),
      outcome,
      tied: tiedWith(suspect).length,
      tiedAll: tiedAll(suspect).length,
      isInClassUnderTest: underTest.has(suspect.file.name),
      traceDepth: depth < Infinity ? depth : undefined,
      linesAfter: timing(0),
      callsSinceFirst: timing(1),
      callsSinceLast: timing(2),
      isCalledLast: calledLast.has(suspect.member.name),
      words: {
        line: shared,
        lineWeight: vocabulary.overlap(shared),
        functionWeight: sharedBy(wordsOf(suspect.member.name), nameWords).length,
        bodyWeight: vocabulary.overlap(sharedBy(lineWords, bodyWords)),
      },
      effect: bestAmong(effectsOn(suspect)),
      functionEffect: bestAmong(inFunction(suspect).flatMap(effectsOn)),
      score: scores.get(suspect.file.path)?.get(suspect.line),
    };
  });
}
