// Compiles a few edited files without the build tool, into folders that go before the build's own classes.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join, relative } from 'node:path';
import { isWithin } from '@faultline/disk';
import { findProgram } from '../commands/programs';
import type { Build, Module, SourceSet, ToolRun } from '../tools/build-model';
import { apiOf, type Baseline, hashOf } from './baseline';
import { readClassFile } from './class-file';
import { bytesOf, digestOf, filesUnder, statusOf } from './file-lists';

const QUICK_START = [
  '-XX:TieredStopAtLevel=1',
  '-XX:+UseSerialGC',
  '-XX:-UsePerfData',
  '-Xshare:auto',
  '-Xss16m',
];
/** Another run may still be using an overlay that this one has no use for. */
const KEPT_MS = 24 * 3_600_000;

/** An output folder, and the overlay that goes before it. */
type Overlays = Map<string, string>;

const quoted = (word: string): string => `"${word.replace(/[\\"]/g, '\\$&')}"`;

const withOverlays = (path: string[], overlays: Overlays): string[] => [
  ...new Set([...path.flatMap((entry) => overlays.get(entry) ?? []), ...path]),
];

function overlaid(module: Module, overlays: Overlays): Module {
  const overlaidSet = (set: SourceSet): SourceSet => ({
    ...set,
    outputs: withOverlays(set.outputs, overlays),
    classPath: withOverlays(set.classPath, overlays),
  });
  const { main, test, tests } = module;
  return {
    ...module,
    main: overlaidSet(main),
    test: overlaidSet(test),
    ...(tests && { tests: { ...tests, classPath: withOverlays(tests.classPath, overlays) } }),
  };
}

/** An overlay is named for its sources' content and never changes, so runs can share it. */
export class OverlayCompiler {
  constructor(
    private readonly folder: string,
    private readonly run: ToolRun,
    private readonly answer: { id: string; build: Build; baseline: Baseline },
  ) {}

  /** Undefined if javac fails, or if classes that were compiled against the old files could be out of date. */
  async compile(sources: string[]): Promise<Build | undefined> {
    const { build } = this.answer;
    const overlays: Overlays = new Map();
    for (const module of build.modules)
      for (const set of [module.main, module.test]) {
        const own = sources.filter((path) => set.sourceRoots.some((root) => isWithin(root, path)));
        if (own.length === 0) continue;
        const overlay = await this.overlayOf(module, set, own, overlays);
        if (overlay === undefined) return undefined;
        for (const output of set.outputs) overlays.set(output, overlay);
      }
    this.removeUnused();
    return { ...build, modules: build.modules.map((module) => overlaid(module, overlays)) };
  }

  private async overlayOf(
    module: Module,
    set: SourceSet,
    sources: string[],
    earlier: Overlays,
  ): Promise<string | undefined> {
    const nameNow = (): string =>
      digestOf([this.answer.id, set.outputs, sources, sources.map(hashOf)]).slice(0, 24);
    const name = nameNow();
    const overlay = join(this.folder, name);
    if (existsSync(overlay)) {
      utimesSync(overlay, new Date(), new Date());
      return overlay;
    }
    mkdirSync(this.folder, { recursive: true });
    const draft = mkdtempSync(join(this.folder, 'draft-'));
    try {
      const classPath = withOverlays([...set.outputs, ...set.classPath], earlier);
      if (!(await this.runJavac(module, set, sources, classPath, draft))) return undefined;
      // An annotation processor that saw only some files writes only part of its index.
      for (const path of filesUnder(draft)) if (!path.endsWith('.class')) rmSync(path);
      if (!this.keepsApi(set, sources, draft) || nameNow() !== name) return undefined;
      renameSync(draft, overlay);
      return overlay;
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }

  private async runJavac(
    module: Module,
    { compilerArguments }: SourceSet,
    sources: string[],
    classPath: string[],
    output: string,
  ): Promise<boolean> {
    const javac = findProgram(join(module.javaHome, 'bin', 'javac'));
    if (javac === undefined) return false;
    const scratch = mkdtempSync(join(this.run.scratch, 'javac-'));
    const [generated, noSources, argumentFile] = ['generated', 'empty', 'arguments'].map((name) =>
      join(scratch, name),
    );
    for (const folder of [generated, noSources]) mkdirSync(folder);
    const words = [
      ...compilerArguments.filter((word) => !/^-J|^-g(:|$)/.test(word)),
      ...[
        '-g',
        '-d',
        output,
        '-s',
        generated,
        '-sourcepath',
        noSources,
        '-classpath',
        classPath.join(delimiter),
      ],
      ...sources,
    ];
    // A class path can be longer than a command line.
    writeFileSync(argumentFile, words.map(quoted).join('\n'));
    const forJvm = [
      ...QUICK_START.map((flag) => `-J${flag}`),
      ...compilerArguments.filter((word) => word.startsWith('-J')),
    ];
    const { exitCode } = await this.run.run(javac, [...forJvm, `@${argumentFile}`], { cwd: module.folder });
    return exitCode === 0;
  }

  /** A processor may add classes of sources that it generates. They too must be as they were. */
  private keepsApi(set: SourceSet, sources: string[], draft: string): boolean {
    const { baseline } = this.answer;
    const now = filesUnder(draft).flatMap((path) => {
      const compiled = readClassFile(bytesOf(path));
      return compiled?.isLocal ? [] : [`${relative(draft, path)} ${compiled?.api}`];
    });
    const known = new Set(apiOf(baseline, set, () => true));
    const before = apiOf(baseline, set, (source) => source !== undefined && sources.includes(source));
    // A class with a version for each release of Java would be hidden by the one in the overlay.
    const hasVersions = new Set(before).size < before.length;
    return !hasVersions && now.every((each) => known.has(each)) && before.every((each) => now.includes(each));
  }

  private removeUnused(): void {
    for (const name of existsSync(this.folder) ? readdirSync(this.folder) : []) {
      const path = join(this.folder, name);
      if (Date.now() - (statusOf(path)?.mtimeMs ?? 0) > KEPT_MS)
        rmSync(path, { recursive: true, force: true });
    }
  }
}
