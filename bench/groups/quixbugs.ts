import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { messageOf } from '@faultline/errors';
import { installedPath } from '@faultline/installation';
import { lex } from '@faultline/java';
import { type FixResult, tableText } from '@faultline/reports';
import type { Pair } from '../compare';
import { installJars } from '../peers/install';
import { inProject } from '../processes';
import type { QuixBugs, Workbench } from '../workbench';

const TEST_SECONDS = 5;
const CHECK_MS = 60_000;

interface Outcome {
  program: string;
  passes: boolean;
  isReference: boolean;
  detail: string;
}

/** A reference is in another package, so it imports what its program need not. */
const tokensOf = (path: string): string =>
  lex(readFileSync(path, 'utf8').replace(/^\s*(package|import) .*$/gm, ''))
    .flatMap(({ text }) => (/^>+$/.test(text) ? [...text] : text))
    .join(' ');

/** One Maven project that holds each program in turn, so that the build's answer is remembered. */
class Stage {
  private readonly folder: string;

  constructor(
    private readonly bench: Workbench,
    private readonly set: QuixBugs,
    private readonly junit: string,
  ) {
    this.folder = join(bench.scratch, 'quixbugs', 'project');
    cpSync(installedPath('bench/peers/junit-pom.xml'), join(this.folder, 'pom.xml'));
  }

  async attempt(program: string): Promise<Outcome> {
    const sources = this.layOut(program);
    const test = `java_testcases.junit.${program}_TEST`;
    const limits = ['--max-time', String(this.set.maxTime), '--timeout', String(TEST_SECONDS)];
    const { fixes, search } = await inProject<FixResult>(this.bench, this.folder, [
      'fix',
      '--test',
      test,
      ...limits,
    ]);
    const detail = `${search.tried} tries in ${search.seconds.toFixed(1)} s`;
    if (fixes.length === 0)
      return { program, passes: false, isReference: false, detail: `${detail}, no fix` };
    const [{ patch, patch_base64: exact, origin }] = fixes;
    const input = exact === undefined ? patch : Buffer.from(exact, 'base64');
    const applied = spawnSync('git', ['apply'], { cwd: this.folder, input, encoding: 'utf8' });
    if (applied.status !== 0) throw new Error(`git refused the patch: ${applied.stderr}`);
    const reference = join(this.set.folder, 'correct_java_programs', `${program}.java`);
    return {
      program,
      passes: this.passes(sources, test),
      isReference: tokensOf(sources[0]) === tokensOf(reference),
      detail: `${detail}, ${origin}`,
    };
  }

  /** Returns the files, the program's own first. */
  private layOut(program: string): string[] {
    rmSync(join(this.folder, 'src'), { recursive: true, force: true });
    return [
      ...[program, 'Node', 'WeightedEdge'].map((name) => ['main', `java_programs/${name}.java`]),
      ...[`${program}_TEST`, 'QuixFixOracleHelper'].map((name) => [
        'test',
        `java_testcases/junit/${name}.java`,
      ]),
    ].map(([kind, path]) => {
      const copy = join(this.folder, 'src', kind, 'java', path);
      cpSync(join(this.set.folder, path), copy);
      return copy;
    });
  }

  /** By javac and JUnit alone. */
  private passes(sources: string[], test: string): boolean {
    const classes = join(this.folder, '../classes');
    rmSync(classes, { recursive: true, force: true });
    mkdirSync(classes);
    const path = ['-cp', [classes, this.junit].join(delimiter)];
    return [
      ['javac', '-J-XX:TieredStopAtLevel=1', '-encoding', 'UTF-8', '-d', classes, ...path, ...sources],
      ['java', '-Xmx1g', ...path, 'org.junit.runner.JUnitCore', test],
    ].every(
      ([command, ...args]) =>
        spawnSync(command, args, { stdio: 'ignore', timeout: CHECK_MS, killSignal: 'SIGKILL' }).status === 0,
    );
  }
}

function programsOf({ folder, programs }: QuixBugs): string[] {
  const references = join(folder, 'correct_java_programs');
  if (!existsSync(references)) throw new Error(`${folder} is no checkout of QuixBugs`);
  const all = readdirSync(references)
    .filter((name) => name.endsWith('.java'))
    .map((name) => basename(name, '.java'));
  const wanted = programs.map((name) => name.toUpperCase());
  const unknown = wanted.find((name) => !all.includes(name));
  if (unknown) throw new Error(`QuixBugs has no program ${unknown}`);
  return wanted.length > 0 ? wanted : all.sort();
}

const cellsOf = ({ program, passes, isReference, detail }: Outcome): string[] => [
  program,
  ...[passes, isReference].map((isSo) => (isSo ? 'yes' : 'no')),
  detail,
];

export async function* quixbugs(bench: Workbench): AsyncGenerator<Pair> {
  const set = bench.quixBugs;
  if (!set) throw new Error('give a checkout of jkoppel/QuixBugs as --quixbugs');
  const programs = programsOf(set);
  const stage = new Stage(bench, set, await installJars('junit'));
  yield {
    figures: ['quixbugs_pass', 'quixbugs_equal_reference'].map((name) => ({ name, unit: 'programs' })),
    maxRepeats: 1,
    async ours(): Promise<number[]> {
      const outcomes: Outcome[] = [];
      for (const program of programs) {
        const outcome = await stage.attempt(program).catch((error: unknown): Outcome => {
          process.exitCode = 3;
          return { program, passes: false, isReference: false, detail: `error: ${messageOf(error)}` };
        });
        console.error(`${outcomes.push(outcome)} of ${programs.length}: ${cellsOf(outcome).join('  ')}`);
      }
      console.error(
        tableText({ head: ['Program', 'Passes', 'Reference', 'Search'], rows: outcomes.map(cellsOf) }),
      );
      const passing = outcomes.filter(({ passes }) => passes);
      return [passing.length, passing.filter(({ isReference }) => isReference).length];
    },
    // So the ratios are shares of the programs.
    peer: async () => [programs.length, programs.length],
  };
}
