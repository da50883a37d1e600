import {
  type Build,
  type JvmContext,
  type Module,
  type Project,
  ProbeSites,
  type TestedModule,
  TestJvm,
  type TestName,
  type TestRun,
} from '@faultline/builds';
import type { LocateContext } from '../request';

export type ModuleRun = TestRun & { module: TestedModule };

export const isTested = (module: Module): module is TestedModule => module.tests !== undefined;

/** A compiled project, with a JVM for each module whose tests are run. */
export class RedBuild {
  readonly sites = new ProbeSites();
  readonly warnings = new Set<string>();
  private readonly jvms = new Map<string, Promise<TestJvm>>();

  constructor(
    readonly project: Project,
    readonly build: Build,
    readonly context: LocateContext,
    /** After this long, a test counts as hanging. */
    readonly timeoutMs: number,
  ) {}

  get jvmContext(): JvmContext {
    const { build, sites, project, context } = this;
    return {
      build,
      sites,
      run: project.run,
      signal: context.signal,
      onWarning: (message) => this.warnings.add(message),
    };
  }

  /** Each `lane` has a JVM of its own, so that lanes can work at once. */
  jvm(module: TestedModule, lane = 0): Promise<TestJvm> {
    const key = `${lane} ${module.folder}`;
    const jvm = this.jvms.get(key) ?? TestJvm.open(module, this.jvmContext);
    this.jvms.set(key, jvm);
    return jvm;
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.jvms.values()].map(async (jvm) => (await jvm).close()));
  }
}

/** The name by which a test can be run again. */
export const selectionOf = ({ className, method }: TestName): TestName => ({ className, method });
