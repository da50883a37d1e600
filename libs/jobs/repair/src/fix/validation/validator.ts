import { availableParallelism } from 'node:os';
import { type Compiled, PatchCompiler, testNameOf } from '@faultline/builds';
import type { FileChange, Patch } from '@faultline/findings';
import type { Investigation } from '@faultline/locate';
import { Coverage } from './coverage';
import { FailingTests } from './failing-tests';
import { PassingTests } from './passing-tests';
import { RealBuild } from './real-build';
import { compileSchema, type Schema } from './schemata';
import type { Attempt } from './test-runs';
import type { Confirmation, Validator, Verdict } from './verdict';

/** Each lane takes a JVM's memory. */
const MAX_LANES = 8;
/** A javac takes seconds to warm up, and is idle most of the time. */
const LANES_PER_COMPILER = 2;
/** Every try loads all the copies. */
const MAX_VARIANTS = 100;

type Numbered = [index: number, verdict: Verdict];

const notCompiling = ({ errors }: Compiled): Verdict | undefined =>
  errors.length > 0
    ? { kind: 'does not compile', errors: errors.map(({ path, line, message }) => ({ path, line, message })) }
    : undefined;

/** Patches of one file each, by their index, in groups that can be compiled together. */
function groupsOf(patches: Patch[]): Map<number, FileChange>[] {
  const groups: Map<number, FileChange>[] = [];
  const open = new Map<string, Map<number, FileChange>>();
  for (const [index, [change, ...others]] of patches.entries()) {
    if (others.length > 0) continue;
    let group = open.get(change.path);
    if (!group || group.size >= MAX_VARIANTS) groups.push((group = new Map<number, FileChange>()));
    open.set(change.path, group.set(index, change));
  }
  return groups.filter(({ size }) => size > 1);
}

function reasonOf(verdict: Exclude<Verdict, { kind: 'passes' }>): string {
  if (verdict.kind === 'does not compile') return verdict.errors[0].message;
  const test = verdict.kind === 'still fails' ? verdict.failure : verdict.failures[0];
  if (!test) return 'the tests still fail under the build';
  if (test.outcome === 'skipped') return `the build did not run ${testNameOf(test)}`;
  return `${testNameOf(test)} fails under the build: ${test.message?.split('\n', 1)[0]}`;
}

class PatchValidator implements Validator {
  lanes = 1;
  private isUnderBuild: boolean;
  private readonly compilers = new Map<number, PatchCompiler>();
  private readonly failing: FailingTests;
  private readonly passing: PassingTests;
  private readonly realBuild: RealBuild;
  /** Verdicts that the build itself gave. */
  private readonly confirmed = new WeakSet<Verdict>();

  constructor(private readonly investigation: Investigation) {
    const coverage = new Coverage(investigation);
    this.isUnderBuild = investigation.isUnderBuild;
    this.failing = new FailingTests(investigation);
    this.passing = new PassingTests(investigation, coverage);
    this.realBuild = new RealBuild(investigation, coverage);
  }

  async prepare(maxLanes: number): Promise<void> {
    const { red, lines } = this.investigation;
    const suspect = lines.at(0)?.suspect.file;
    // javac starts meanwhile. If it cannot, the first try will say so.
    if (suspect && maxLanes > 1)
      this.compilerOf(0)
        .compileDraft(suspect.path, suspect.unit.text, red.project.run.scratch)
        .catch(() => undefined);
    if (this.isUnderBuild) return;
    this.isUnderBuild = !(await this.failing.canBeJudged());
    if (this.isUnderBuild)
      red.warnings.add(
        'the tests fail otherwise in a new class loader, so each patch is tried under the build, slowly',
      );
    else if (maxLanes > 1 && (await this.failing.canRunSideBySide())) this.lanes = maxLanes;
  }

  async *tryAll(lane: number, patches: Patch[], until: AbortSignal): AsyncIterable<Numbered> {
    try {
      for await (const numbered of this.verdictsOf(patches, lane, until)) {
        yield numbered;
        if (until.aborted) return;
      }
    } catch (error) {
      if (!until.aborted || error !== until.reason) throw error;
    }
  }

  async confirm(...[patch, passing]: Parameters<Validator['confirm']>): Promise<Confirmation> {
    if (this.confirmed.has(passing)) return { isConfirmed: true, tests: passing.tests };
    const { dependents } = await this.compilerOf(0).compile(patch);
    const verdict = await this.realBuild.judge(patch, dependents);
    return verdict.kind === 'passes'
      ? { isConfirmed: true, tests: verdict.tests }
      : { isConfirmed: false, reason: reasonOf(verdict) };
  }

  async close(): Promise<void> {
    await Promise.all([...this.compilers.values()].map((compiler) => compiler.close()));
  }

  private compilerOf(lane: number): PatchCompiler {
    const { build, project } = this.investigation.red;
    const number = Math.floor(lane / LANES_PER_COMPILER);
    const compiler = this.compilers.get(number) ?? new PatchCompiler(build, project.run);
    this.compilers.set(number, compiler);
    return compiler;
  }

  /** In the order given, which is best first. */
  private async *verdictsOf(patches: Patch[], lane: number, until: AbortSignal): AsyncIterable<Numbered> {
    const { red, failing } = this.investigation;
    const groups = this.isUnderBuild ? [] : groupsOf(patches);
    const schemas = new Map<Map<number, FileChange>, Schema>();
    for (const [index, patch] of patches.entries()) {
      until.throwIfAborted();
      const group = groups.find((each) => each.has(index));
      if (group && !schemas.has(group)) {
        const { probeFolder } = await red.jvm(failing[0].module, lane);
        schemas.set(group, await compileSchema(this.compilerOf(lane), group, probeFolder, until));
        until.throwIfAborted();
      }
      const schema = group && schemas.get(group);
      const [errors, variant] = [schema?.refused.get(index), schema?.variants.get(index)];
      if (errors) yield [index, { kind: 'does not compile', errors }];
      else {
        const refusal =
          variant && (await this.screen(patch, { lane, until, classes: schema?.classes, variant }));
        yield [index, refusal || (await this.tryExactly(patch, lane, until))];
      }
    }
  }

  /** The few tests that turn most patches down. */
  private async screen(patch: Patch, attempt: Attempt): Promise<Verdict | undefined> {
    return (await this.failing.judge(attempt)) ?? this.passing.screen(patch, attempt);
  }

  private async tryExactly(patch: Patch, lane: number, until: AbortSignal): Promise<Verdict> {
    const compiled = await this.compilerOf(lane).compile(patch);
    const refusal = notCompiling(compiled);
    if (refusal) return refusal;
    if (this.isUnderBuild) {
      const verdict = await unlessAborted(this.realBuild.judge(patch, compiled.dependents), until);
      this.confirmed.add(verdict);
      return verdict;
    }
    const attempt = { lane, until, classes: compiled.classes };
    return (await this.screen(patch, attempt)) ?? this.passing.judge(patch, attempt);
  }
}

/** The work goes on until it ends, or the project closes. */
function unlessAborted<T>(work: Promise<T>, until: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(until.reason as Error);
    until.addEventListener('abort', abort);
    if (until.aborted) abort();
    void work.then(resolve, reject).finally(() => until.removeEventListener('abort', abort));
  });
}

export async function openValidator(
  investigation: Investigation,
  maxLanes = Math.min(MAX_LANES, availableParallelism()),
): Promise<Validator> {
  const validator = new PatchValidator(investigation);
  try {
    await validator.prepare(maxLanes);
    return validator;
  } catch (error) {
    await validator.close();
    throw error;
  }
}
