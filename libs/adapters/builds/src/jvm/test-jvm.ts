import { mkdirSync } from 'node:fs';
import { Failure } from '@faultline/errors';
import type { Build, TestName } from '../tools/build-model';
import type { WatchedRun } from '../tools/tool-run';
import { agentArguments, encodeFields } from './agent';
import { FRAMEWORK_CLASSES, helperFor, type TestedModule } from './helper-build';
import { type JvmPlan, JvmProcess } from './jvm-process';
import type { ProbeSites } from './sites';
import { EventReader, testNameOf, type TestRun } from './test-events';

export interface TestRequest {
  tests: TestName[];
  /** Picks one invocation of the one test that is named. */
  id?: string;
  /** Load the project's classes anew. Until then the JVM's own class loader has them, as under the build. */
  newLoader?: boolean;
  /** Compiled classes, by name, to load in place of the project's. They need a new loader. */
  classes?: Map<string, Uint8Array>;
  /** Which copy of a method runs, in classes that hold several. */
  variant?: number;
  /** Whether to load the class of the one test that is named without its other tests, which is quicker. It needs a new loader. */
  isAlone?: boolean;
  /** Whether a new loader leaves the probes out. Only the JVM's end can then stop a loop, so a failure replaces it. */
  withoutProbes?: boolean;
  /** Whether to tell which sites each test ran. */
  withSites?: boolean;
  /** For each test. One that takes longer fails, and the JVM is replaced. */
  timeoutMs: number;
  /** For each test. One that passes more probes is stopped by an error. */
  maxSteps?: number;
  /** Reverses some evaluations of a jump, counted from 1 in each test. */
  flip?: { jump: string; from: number; to: number };
  /** Whether to give up the remaining tests when one ends the JVM. */
  stopsAtEnding?: boolean;
  /** Whether the first failure is the last result. */
  stopsAtFailure?: boolean;
  /** Gives up the remaining tests, with the JVM. */
  until?: AbortSignal;
  /** For all tests. Those that have not ended by then are given up, with the JVM. */
  maxMs?: number;
  onTest?: (test: TestRun) => void;
}

export interface JvmContext {
  build: Build;
  run: WatchedRun;
  sites: ProbeSites;
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
}

/** Libraries cache classes, and so keep old class loaders alive. */
const LOADERS_PER_JVM = 500;

interface Running {
  process: JvmProcess;
  reader: EventReader;
  loaders: number;
  /** Those that it was last sent, and still has. */
  classes?: TestRequest['classes'];
}

/** Runs one module's tests with coverage, one request at a time. When a test ends the JVM, another takes over. */
export class TestJvm {
  private running?: Running;
  private isClosed = false;

  private constructor(
    private readonly plan: JvmPlan,
    private readonly context: JvmContext,
    /** The folder of the class that `variant` is read from. */
    readonly probeFolder: string,
  ) {}

  static async open(module: TestedModule, context: JvmContext): Promise<TestJvm> {
    const { build, run } = context;
    const { java, jvmArguments, classPath, workingFolder, environment, framework } = module.tests;
    const helper = await helperFor(build, module, run);
    mkdirSync(workingFolder, { recursive: true });
    const plan = {
      java,
      arguments: [
        ...agentArguments(build, module, helper, run.scratch),
        '-XX:-OmitStackTraceInFastThrow',
        // Each new class loader would verify the same classes again.
        '-XX:+UnlockDiagnosticVMOptions',
        '-XX:-BytecodeVerificationRemote',
        ...jvmArguments,
      ],
      classPath: [...classPath, helper.runner],
      main: ['faultline.runner.TestServer', FRAMEWORK_CLASSES[framework]],
      cwd: workingFolder,
      environment: { ...run.environment, ...environment },
    };
    return new TestJvm(plan, context, helper.probe);
  }

  async run(request: TestRequest): Promise<TestRun[]> {
    const results: TestRun[] = [];
    let { tests } = request;
    while (tests.length > 0) {
      const last = await this.runUntilEnd({ ...request, tests }, results);
      if (!last || request.stopsAtEnding || request.stopsAtFailure || request.id !== undefined) break;
      // Classes run in order, so those before the last one's are done.
      const isOfLast = ({ className }: TestName): boolean => `${last.className}$`.startsWith(`${className}$`);
      const from = tests.findIndex(isOfLast);
      const done = new Set(tests.slice(0, from < 0 ? 1 : from).map(({ className }) => className));
      const isAgain =
        results.filter((each) => each.ending && testNameOf(each) === testNameOf(last)).length > 1;
      tests = tests.filter(
        (test) => !done.has(test.className) && !(isOfLast(test) && (isAgain || last.method === undefined)),
      );
    }
    return results;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.stop();
  }

  /** Adds to `results`. Resolves to the test that ended the JVM, if one did. */
  private async runUntilEnd(request: TestRequest, results: TestRun[]): Promise<TestRun | undefined> {
    const { tests, id, classes, withSites, timeoutMs, maxSteps, flip, onTest } = request;
    const { variant, withoutProbes, isAlone, stopsAtFailure, until } = request;
    const newLoader = request.newLoader || isAlone || classes !== undefined;
    if (newLoader && this.running && ++this.running.loaders > LOADERS_PER_JVM) await this.stop();
    const running = (this.running ??= await this.start());
    if (until?.aborted) return undefined;
    const hasClasses = classes !== undefined && classes === running.classes;
    running.classes = classes ?? running.classes;
    running.process.send(
      encodeFields({
        test: tests.map(testNameOf),
        skip: results.map(testNameOf),
        class: [...((!hasClasses && classes) || [])].map(
          ([name, bytes]) => `${name} ${Buffer.from(bytes).toString('base64')}`,
        ),
        ...{ isPatched: classes !== undefined, hasClasses, variant, withoutProbes, isAlone, stopsAtFailure },
        timeoutMs: Math.ceil(timeoutMs),
        maxSteps: maxSteps && Math.ceil(maxSteps),
        ...{ id, newLoader, withSites, flip: flip?.jump, from: flip?.from, to: flip?.to },
      }),
    );
    const before = results.length;
    const add = (test: TestRun): void => {
      if (stopsAtFailure && results.at(-1)?.outcome === 'failed') return;
      results.push(test);
      onTest?.(test);
    };
    const giveUp = (): void => void this.stop();
    const timer = request.maxMs === undefined ? undefined : setTimeout(giveUp, request.maxMs);
    until?.addEventListener('abort', giveUp);
    const isDone = await this.readUntilDone(running, add).finally(() => {
      clearTimeout(timer);
      until?.removeEventListener('abort', giveUp);
    });
    if (withoutProbes && isDone && results.some(({ outcome }) => outcome === 'failed')) await this.stop();
    if (isDone || this.running !== running) return undefined;
    const last = results.slice(before).at(-1);
    await this.stop();
    if (last?.ending) return last;
    // Nothing told which test it was, so the class that ran last takes the blame.
    const { className } = last ?? tests[0];
    const message = await running.process.ended;
    add({
      className,
      outcome: 'failed',
      ending: 'crashed',
      message,
      ms: 0,
      steps: 0,
      phases: 0,
      sites: [],
      visits: new Map(),
    });
    return results.at(-1);
  }

  private async start(): Promise<Running> {
    this.checkOpen();
    const running = {
      process: new JvmProcess(this.plan),
      reader: new EventReader(this.context.sites),
      loaders: 0,
    };
    this.running = running;
    if (await this.readUntilDone(running, () => undefined)) return running;
    await this.stop();
    throw new Failure('unavailable', `cannot start the tests' JVM: ${await running.process.ended}`);
  }

  /** False if the JVM ended first. */
  private async readUntilDone(
    { process, reader }: Running,
    onTest: (test: TestRun) => void,
  ): Promise<boolean> {
    for (let line; (line = await process.nextLine()) !== undefined;) {
      const event = reader.read(line);
      if (!event) continue;
      if ('isDone' in event) return true;
      if ('warning' in event) this.context.onWarning?.(event.warning);
      else onTest(event.test);
    }
    this.checkOpen();
    return false;
  }

  private checkOpen(): void {
    this.context.signal?.throwIfAborted();
    if (this.isClosed) throw new Failure('cancelled', "the tests' JVM was closed");
  }

  private async stop(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    await running?.process.close();
  }
}
