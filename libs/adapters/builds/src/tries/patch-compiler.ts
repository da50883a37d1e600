import { basename, join, relative, sep } from 'node:path';
import { destinationOf, isWithin } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import { readClassFile } from '../project/class-file';
import { bytesOf, filesUnder } from '../project/file-lists';
import type { Build, Module, SourceSet } from '../tools/build-model';
import type { WatchedRun } from '../tools/tool-run';
import { type Classes, type Compilation, type JavacError, type Outline, WarmJavac } from './warm-javac';

export interface Compiled {
  /** If there are any, `classes` are incomplete. */
  errors: JavacError[];
  classes: Classes;
  /** The unchanged files that were compiled too, since what they use has changed. */
  dependents: string[];
}

/** What only judges style. Code that we wrote must not be held to it. */
const STRICT_OPTION = /^-(Werror|Xplugin|Xep|Xlint|Xdoclint)/;

/** The module whose main sources hold a file, and the file's name from its source root. */
export function mainSourceOf(build: Build, path: string): { module: Module; name: string } | undefined {
  const real = destinationOf(path);
  const places = build.modules.flatMap((module) =>
    [module.test, module.main].flatMap((set) =>
      set.sourceRoots.map((root) => ({ module, set, root: destinationOf(root) })),
    ),
  );
  // One root may lie within another.
  const place = places
    .filter(({ root }) => isWithin(root, real))
    .sort((a, b) => b.root.length - a.root.length)
    .at(0);
  if (!place || place.set !== place.module.main || !path.endsWith('.java')) return undefined;
  return { module: place.module, name: relative(place.root, real).split(sep).join('/') };
}

function compilationOf(set: SourceSet, sources: Compilation['sources']): Compilation {
  const given = set.compilerArguments.filter((word) => !/^-J|^-g(:|$)/.test(word));
  return {
    options: [...given, '-g', '-implicit:none', '-Xmaxerrs', '100000'],
    classPath: [...set.outputs, ...set.classPath],
    sources,
  };
}

/** The names of what other files can use, and that is no longer as the build compiled it. */
function changedNames({ outputs }: SourceSet, classes: Classes): string[] {
  return [...classes].flatMap(([name, bytes]) => {
    const now = readClassFile(Buffer.from(bytes));
    const file = `${name.replaceAll('.', '/')}.class`;
    const before = outputs.map((folder) => readClassFile(bytesOf(join(folder, file)))).find(Boolean);
    if (!now || !before || now.isLocal || now.api === before.api) return [];
    const simpleName = name.replace(/.*[.$]/, '');
    const members = [...new Set([...now.members.keys(), ...before.members.keys()])].filter(
      (member) => now.members.get(member) !== before.members.get(member),
    );
    return members.length > 0 ? members.map((each) => (each === '<init>' ? simpleName : each)) : [simpleName];
  });
}

/** Compiles changed main sources in memory, as the build would. */
export class PatchCompiler {
  private readonly compilers = new Map<string, WarmJavac>();
  private readonly outlines = new Map<string, Promise<Outline>>();
  private readonly sources = new Map<SourceSet, Map<string, Buffer>>();

  constructor(
    private readonly build: Build,
    private readonly run: WatchedRun,
  ) {}

  /** With every file that names a constant or a signature that has changed, tests too. */
  async compile(files: { path: string; after: Uint8Array }[]): Promise<Compiled> {
    const result: Compiled = { errors: [], classes: new Map(), dependents: [] };
    const changed = new Set<string>();
    const placed = files.map((file) => ({ ...file, set: this.moduleOf(file.path).main }));
    const patched = new Set(files.map(({ path }) => destinationOf(path)));
    for (const module of this.build.modules)
      for (const set of [module.main, module.test]) {
        const sources = new Map(placed.filter((file) => file.set === set).map((f) => [f.path, f.after]));
        // A constant may be made of another, so this goes on until no more files are drawn in.
        for (let compiled = 0; ;) {
          for (const [path, bytes] of this.filesNaming(set, changed)) {
            if (patched.has(path) || sources.has(path)) continue;
            sources.set(path, bytes);
            result.dependents.push(path);
          }
          if (sources.size === compiled) break;
          compiled = sources.size;
          const { errors, classes } = await this.javacOf(module).compile({
            ...compilationOf(set, sources),
            classes: result.classes,
          });
          if (errors.length > 0) return { ...result, errors };
          for (const [name, bytes] of classes) result.classes.set(name, bytes);
          for (const name of changedNames(set, classes)) changed.add(name);
        }
      }
    return result;
  }

  /** Compiles text of our own making in place of a file, with one more folder of classes. */
  compileDraft(path: string, text: string, library: string): ReturnType<WarmJavac['compile']> {
    const module = this.moduleOf(path);
    const { options, classPath, sources } = compilationOf(module.main, new Map([[path, text]]));
    return this.javacOf(module).compile({
      options: [...options.filter((word) => !STRICT_OPTION.test(word)), '-nowarn', '-Xlint:none'],
      classPath: [...classPath, library],
      sources,
    });
  }

  outline(path: string, bytes: Uint8Array): Promise<Outline> {
    const module = this.moduleOf(path);
    const outline =
      this.outlines.get(path) ??
      this.javacOf(module).outline(compilationOf(module.main, new Map([[path, bytes]])));
    this.outlines.set(path, outline);
    return outline;
  }

  async close(): Promise<void> {
    await Promise.all([...this.compilers.values()].map((javac) => javac.close()));
  }

  private moduleOf(path: string): Module {
    const source = mainSourceOf(this.build, path);
    if (!source) throw new InputError(`${path} is not among the build's main Java sources`);
    return source.module;
  }

  private javacOf(module: Module): WarmJavac {
    const key = [
      module.javaHome,
      ...module.main.compilerArguments.filter((word) => word.startsWith('-J')),
    ].join();
    const javac = this.compilers.get(key) ?? new WarmJavac(module, this.run);
    this.compilers.set(key, javac);
    return javac;
  }

  private filesNaming(set: SourceSet, names: Set<string>): [string, Buffer][] {
    if (names.size === 0) return [];
    const words = new RegExp(`(?<![\\w$])(${[...names].join('|').replaceAll('$', '\\$')})(?![\\w$])`);
    const files = this.sources.get(set) ?? compiledSourcesOf(set);
    this.sources.set(set, files);
    return [...files].filter(([, bytes]) => words.test(bytes.toString()));
  }
}

/** A source without a class is one that the build leaves out. */
function compiledSourcesOf({ sourceRoots, outputs }: SourceSet): Map<string, Buffer> {
  const classes = new Set(
    outputs.flatMap((folder) => filesUnder(folder).map((path) => relative(folder, path))),
  );
  const paths = sourceRoots.flatMap((root) =>
    filesUnder(root).filter(
      (path) =>
        path.endsWith('.java') &&
        !basename(path).includes('-') &&
        classes.has(relative(root, path).replace(/java$/, 'class')),
    ),
  );
  return new Map(paths.map((path) => [destinationOf(path), bytesOf(path)]));
}
