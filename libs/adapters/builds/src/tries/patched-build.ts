import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { destinationOf, isWithin } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import { ProjectCopy } from '../copies/project-copy';
import { projectRootOf } from '../copies/project-root';
import { locationIn, runIn } from '../copies/run-in-copy';
import { sourceSetsOf } from '../project/baseline';
import type { Build, BuildTestRequest, BuildTool, ReportedTest } from '../tools/build-model';
import type { WatchedRun } from '../tools/tool-run';

/** The real build, in a copy of the project that keeps its outputs from one patch to the next. One call at a time. */
export class PatchedBuild {
  /** The files of the last patch, by their real paths in the project. */
  private changed = new Map<string, Uint8Array>();

  private constructor(
    private readonly build: Build,
    private readonly tool: BuildTool,
    private readonly run: WatchedRun,
    private readonly copy: ProjectCopy,
  ) {}

  static async open(
    build: Build,
    tool: BuildTool,
    run: WatchedRun,
    warn: (message: string) => void,
    signal?: AbortSignal,
  ): Promise<PatchedBuild> {
    const scratch = mkdtempSync(join(run.scratch, 'patched-'));
    const plan = (root: string): Promise<ProjectCopy> => ProjectCopy.plan(root, scratch, warn, signal);
    const around = destinationOf(projectRootOf(join(build.root, 'pom.xml'), '', undefined, build.root));
    // A build may use files beside it in the repository, but the repository may be too large to copy.
    const copy = await plan(isWithin(around, build.root) ? around : build.root).catch((error: unknown) => {
      if (error instanceof InputError) return plan(build.root);
      throw error;
    });
    await copy.restore(signal);
    // Classes elsewhere are our own, of edits that the build's outputs lack.
    const outputs = sourceSetsOf(build).flatMap((set) => set.outputs);
    if (build.tool === 'maven' && outputs.some((folder) => isWithin(run.cacheFolder, folder)))
      for (const folder of outputs) rmSync(copy.pathOf(folder), { recursive: true, force: true });
    return new PatchedBuild(build, tool, run, copy);
  }

  /** Undoes the last patch. `dependents` are unchanged, but must be compiled again, as an old Maven would not see. */
  apply(files: { path: string; after: Uint8Array }[], dependents: string[]): void {
    const next = new Map<string, Uint8Array>([
      ...dependents.map((path) => [path, readFileSync(path)] as const),
      ...files.map(({ path, after }) => [destinationOf(path), after] as const),
    ]);
    for (const path of this.changed.keys())
      if (!next.has(path)) this.write(path, existsSync(path) ? readFileSync(path) : undefined);
    for (const [path, bytes] of next) this.write(path, bytes);
    this.changed = next;
  }

  test({ module, ...request }: BuildTestRequest): Promise<ReportedTest[]> {
    const { build, copy, run } = this;
    return this.tool.test(
      locationIn(copy, build),
      { ...run, run: runIn(copy, run) },
      { ...request, module: { ...module, folder: copy.pathOf(module.folder) } },
    );
  }

  /** Without `bytes`, it removes a file that a patch added. */
  private write(path: string, bytes?: Uint8Array): void {
    const { build, copy } = this;
    if (!copy.holds(path) && !isWithin(build.root, path))
      throw new InputError(`${path} is outside ${build.root}, and so not in its copy`);
    const target = copy.pathOf(path);
    // It may be read-only.
    rmSync(target, { force: true });
    mkdirSync(dirname(target), { recursive: true });
    if (bytes) writeFileSync(target, copy.contentFor(Buffer.from(bytes)));
    if (build.tool !== 'maven') return;
    // Maven goes by times, which may be coarse.
    for (const { sourceRoots, outputs } of sourceSetsOf(build))
      for (const root of sourceRoots
        .map((each) => destinationOf(each))
        .filter((each) => isWithin(each, path)))
        for (const output of outputs)
          rmSync(copy.pathOf(join(output, relative(root, path).replace(/java$/, 'class'))), { force: true });
  }
}
