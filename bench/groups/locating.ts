import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { installedPath } from '@faultline/installation';
import { isTestPath } from '@faultline/java';
import type { LocatedLine, LocateResult } from '@faultline/reports';
import { type Pair, secondsOf } from '../compare';
import { installJars } from '../peers/install';
import { environmentWith } from '../processes';
import type { RedBuild, Workbench } from '../workbench';

/** A copy of the project that has never been built, with a cache of its own. */
class Checkout {
  private readonly folder: string;
  private edits = 0;

  constructor(
    private readonly bench: Workbench,
    private readonly build: RedBuild,
  ) {
    this.folder = join(mkdtempSync(join(bench.scratch, 'locating-')), 'project');
    const filter = (path: string): boolean =>
      basename(path) !== 'target' || !existsSync(join(dirname(path), 'pom.xml'));
    cpSync(build.project, this.folder, { recursive: true, filter });
  }

  async locate(): Promise<LocateResult> {
    const args = ['locate', '--test', this.build.tests.join(), '--all', '--format', 'json'];
    return JSON.parse(await this.run(installedPath('bin/faultline'), args)) as LocateResult;
  }

  async mvnTest(): Promise<void> {
    const output = await this.run('mvn', [
      ...['--batch-mode', 'test', `-Dtest=${this.build.tests.join()}`],
      ...['-Dmaven.test.failure.ignore', '-Dsurefire.failIfNoSpecifiedTests=false'],
    ]);
    if (!/<<< (FAILURE|ERROR)!/.test(output)) throw new Error('no test failed under mvn test');
  }

  /** It compiles nothing, and must be told the class path. */
  async flacoco(jars: string): Promise<void> {
    const [classPath, ranking] = ['class-path.txt', 'ranking.csv'].map((name) =>
      join(this.folder, '..', name),
    );
    await this.run('mvn', [
      '--batch-mode',
      'test-compile',
      'dependency:build-classpath',
      `-Dmdep.outputFile=${classPath}`,
    ]);
    // Left to itself, it finds only one of ASM's jars.
    const forCoverage = readdirSync(dirname(jars)).filter((name) => /^(asm|org\.jacoco)/.test(name));
    await this.run('java', [
      ...['-cp', jars, 'fr.spoonlabs.flacoco.cli.FlacocoMain', '--projectpath', this.folder],
      ...['--classpath', readFileSync(classPath, 'utf8'), '--format', 'CSV', '--output', ranking],
      `--jacocoClasspath=${forCoverage.map((name) => join(dirname(jars), name)).join(':')}`,
      ...this.otherTests().map((name) => `--ignoredTests=${name}`),
    ]);
    if (readFileSync(ranking, 'utf8').trim() === '') throw new Error('flacoco ranked no line');
  }

  /** Gives a condition new code that means the same. */
  edit({ path, line }: LocatedLine): void {
    const file = join(this.folder, path);
    const lines = readFileSync(file, 'latin1').split('\n');
    lines[line - 1] = lines[line - 1].replace('if (', `if (Integer.signum(${++this.edits}) > 0 && `);
    writeFileSync(file, lines.join('\n'), 'latin1');
  }

  private otherTests(): string[] {
    const isNamed = (name: string): boolean =>
      this.build.tests.some((test) => `.${name}`.endsWith(`.${test}`));
    return readdirSync(join(this.folder, 'target/test-classes'), { recursive: true, encoding: 'utf8' })
      .filter((path) => path.endsWith('.class'))
      .map((path) => path.slice(0, -'.class'.length).replaceAll('/', '.'))
      .filter((name) => !isNamed(name.replace(/\$.*/, '')));
  }

  private async run(command: string, args: string[]): Promise<string> {
    const env = environmentWith({
      FAULTLINE_HOME: this.bench.home,
      FAULTLINE_CACHE_DIR: join(this.folder, '../cache'),
      FAULTLINE_CACHE_MB: '256',
    });
    return (await promisify(execFile)(command, args, { cwd: this.folder, env, maxBuffer: 2 ** 30 })).stdout;
  }
}

/** Its ratio is our time over the peer's, so less is better. */
function timeOver(name: string, ours: () => Promise<number>, peer: () => Promise<number>): Pair {
  return {
    figures: [{ name, unit: 's' }],
    ours: async () => [await ours()],
    peer: async () => [await peer()],
  };
}

export async function* locating(bench: Workbench): AsyncGenerator<Pair> {
  const { redBuild } = bench;
  if (!redBuild)
    throw new Error('give a Maven project as --project, and its failing test classes as --tests');
  const fromClean = (work: (checkout: Checkout) => Promise<unknown>) => (): Promise<number> => {
    const checkout = new Checkout(bench, redBuild);
    return secondsOf(() => work(checkout));
  };
  // These runs also fill Maven's repository, so that no side is timed while it downloads.
  const [ours, peers] = [new Checkout(bench, redBuild), new Checkout(bench, redBuild)];
  await peers.mvnTest();
  const { findings } = await ours.locate();
  const firstRun = fromClean((checkout) => checkout.locate());
  yield timeOver(
    'first_locate_over_mvn_test',
    firstRun,
    fromClean((checkout) => checkout.mvnTest()),
  );

  const condition = findings.find(
    ({ path, text }) => !isTestPath(path) && /^if \((?!.*instanceof)/.test(text),
  );
  if (!condition) throw new Error('the failing tests run no `if` to edit');
  const afterEdit = (checkout: Checkout, work: () => Promise<unknown>) => (): Promise<number> => {
    checkout.edit(condition);
    return secondsOf(work);
  };
  yield timeOver(
    'next_locate_over_mvn_test',
    afterEdit(ours, () => ours.locate()),
    afterEdit(peers, () => peers.mvnTest()),
  );

  const jars = await installJars('flacoco');
  await peers.flacoco(jars);
  yield timeOver(
    'first_locate_over_flacoco',
    firstRun,
    fromClean((checkout) => checkout.flacoco(jars)),
  );
}
