import { mkdirSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { describeFileError, InputError } from '@faultline/errors';
import type {
  Build,
  BuildLocation,
  BuildTestRequest,
  BuildTool,
  ReportedTest,
  TestName,
} from '../tools/build-model';
import { gradle } from '../tools/gradle/gradle';
import { maven } from '../tools/maven/maven';
import { openToolRun, type WatchedRun } from '../tools/tool-run';
import { PatchedBuild } from '../tries/patched-build';
import { askInCopy, type CopyPlan } from './ask-in-copy';
import { changesSince } from './baseline';
import { findBuild, requireJdk } from './find-build';
import { type FreshReports, freshReportsOf } from './fresh-reports';
import { type Answer, Memory, stillHolds } from './memory';
import { OverlayCompiler } from './overlays';
import { removeWhatMavenWouldKeep } from './stale-outputs';
import { BuildLayout } from './layout';
import { withFolderLock } from './folder-lock';

export interface ProjectOptions {
  cacheFolder: string;
  signal?: AbortSignal;
  onNote?(message: string): void;
  /** Stands in for Maven or Gradle. */
  tool?: BuildTool;
}

const TOOLS = { maven, gradle };
const TOOL_NAMES = { maven: 'Maven', gradle: 'Gradle' };

const covers = ({ wanted: had }: Answer, wanted: string[] | undefined): boolean =>
  had === undefined || (wanted?.every((folder) => had.includes(folder)) ?? false);

/** A Maven or Gradle project, whose build tool is started only when nothing less will do. */
export class Project {
  private readonly tool: BuildTool;
  /** What earlier calls needed, since their callers may still be using it. Undefined stands for all modules. */
  private wanted: string[] | undefined = [];

  private constructor(
    readonly location: BuildLocation,
    readonly run: WatchedRun,
    private readonly memory: Memory,
    private readonly options: ProjectOptions,
  ) {
    this.tool = options.tool ?? TOOLS[location.tool];
  }

  /** Finds the build from this folder upward, and runs nothing of it. */
  static async open(folder: string, options: ProjectOptions): Promise<Project> {
    const location = findBuild(folder);
    if (!location)
      throw new InputError(
        `there is no Maven or Gradle build in ${resolve(folder)} or above it: no pom.xml, build.gradle or settings.gradle`,
      );
    requireJdk();
    const cacheFolder = resolve(options.cacheFolder);
    const memory = new Memory(cacheFolder, location.root);
    try {
      // An answer holds the tests' environment and system properties, which may be secret.
      mkdirSync(memory.folder, { recursive: true, mode: 0o700 });
    } catch (cause) {
      throw new InputError(`cannot use ${cacheFolder} (FAULTLINE_CACHE_DIR): ${describeFileError(cause)}`, {
        cause,
      });
    }
    return new Project(location, await openToolRun({ cacheFolder, signal: options.signal }), memory, options);
  }

  /** Classes that match the sources: of the modules that hold these tests and those that they need, or of all. */
  compile(tests?: TestName[]): Promise<Build> {
    return this.compileModules((layout) => tests && layout.modulesOf(tests));
  }

  /** The same for the module that holds a file. */
  compileAround(path: string): Promise<Build> {
    return this.compileModules((layout) => layout.modulesHolding([path]));
  }

  /** Describes the module that holds a file, and writes nothing in the project. So its outputs may be missing or old. */
  async describeInCopy(path: string, plan: CopyPlan): Promise<Build> {
    const { tool, location, run } = this;
    const layout = new BuildLayout(location);
    const fingerprint = layout.fingerprint();
    this.options.onNote?.(`Asking ${TOOL_NAMES[location.tool]} for the class path, in a copy.`);
    const build = await askInCopy(
      { tool, location, run, wanted: layout.modulesHolding([path]) },
      plan,
      this.options.signal,
    );
    await this.memory.keepUncompiled(fingerprint, build);
    return build;
  }

  /** Needs no `compile` first. Undefined if no report is newer than every source and build file. */
  freshReports(): Promise<FreshReports | undefined> {
    return freshReportsOf(new BuildLayout(this.location), this.memory.last(), (problem) =>
      this.options.onNote?.(problem),
    );
  }

  testUnderBuild(request: BuildTestRequest): Promise<ReportedTest[]> {
    return this.alone(() => {
      this.prepareForTool(new BuildLayout(this.location), this.memory.last());
      return this.tool.test(this.location, this.run, request);
    });
  }

  /** A copy of the project as it is now, in which the build tool can try patches. It goes when this closes. */
  copyFor(build: Build, warn: (message: string) => void): Promise<PatchedBuild> {
    return PatchedBuild.open(build, this.tool, this.run, warn, this.options.signal);
  }

  close(): Promise<void> {
    return this.run.close();
  }

  private compileModules(choose: (layout: BuildLayout) => string[] | undefined): Promise<Build> {
    return this.alone(async () => {
      const layout = new BuildLayout(this.location);
      const needed = choose(layout);
      const wanted = needed && this.wanted && [...new Set([...this.wanted, ...needed])];
      this.wanted = wanted;
      const fingerprint = layout.fingerprint();
      const last = this.memory.last();
      const updated =
        last && stillHolds(last, fingerprint) && covers(last, wanted) && (await this.update(last));
      if (updated) return updated;

      this.options.onNote?.(`Asking ${TOOL_NAMES[this.location.tool]} to compile ${this.location.root}.`);
      this.prepareForTool(layout, last);
      const question = { fingerprint, wanted, askedAtMs: Date.now() };
      const build = await this.tool.ask(this.location, this.run, wanted);
      await this.memory.keep(question, build, layout);
      return build;
    });
  }

  /** Undefined if it takes the build tool. */
  private async update(answer: Answer): Promise<Build | undefined> {
    const { sources, obstacle } = changesSince(answer.baseline, answer.build);
    if (obstacle === undefined)
      return new OverlayCompiler(join(this.memory.folder, 'overlays'), this.run, answer).compile(sources);
    this.options.onNote?.(`${relative(this.location.root, obstacle)} has changed.`);
    return undefined;
  }

  private prepareForTool(layout: BuildLayout, last: Answer | undefined): void {
    if (this.location.tool === 'maven') removeWhatMavenWouldKeep(layout, last);
  }

  /** Two builds at once would write to the same output folders. */
  private alone<T>(work: () => Promise<T>): Promise<T> {
    const { signal } = this.options;
    const onWait = (): void =>
      this.options.onNote?.(`Waiting for another run that builds ${this.location.root}.`);
    return withFolderLock(join(this.memory.folder, 'turns'), { signal, onWait }, work);
  }
}
