import { relative, sep } from 'node:path';
import type { Module } from '../tools/build-model';
import { type ClassFile, readClassFile } from './class-file';
import { bytesOf, filesUnder } from './file-lists';

const GLOB_PARTS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

function patternOf(glob: string): RegExp {
  const regex = /^%regex\[(.*)\]$/.exec(glob)?.[1];
  if (regex !== undefined) {
    const plain = regex.replace(/^\(\?i\)/, '');
    return new RegExp(`^(?:${plain})(?:\\.class)?$`, plain === regex ? '' : 'i');
  }
  const path = glob.replace(/\.java$/, '.class').replace(/\/$/, '/**');
  const body = path.replace(/\*\*\/?|[*?\\^$.+()[\]{}|]/g, (part) => GLOB_PARTS[part] ?? `\\${part}`);
  return new RegExp(`^${body}(?:\\.class)?$`);
}

/** A module's compiled test code. Names are binary ones: `org.example.CartTest$Empty`. */
export class TestClasses {
  private readonly paths = new Map<string, string>();
  private readonly parsed = new Map<string, ClassFile | undefined>();

  constructor(readonly module: Module) {
    for (const folder of [...module.test.outputs].reverse())
      for (const path of filesUnder(folder)) {
        const name = /^([^-]+)\.class$/.exec(relative(folder, path))?.[1].replaceAll(sep, '.');
        if (name !== undefined && !/\$\d/.test(name)) this.paths.set(name, path);
      }
  }

  get names(): string[] {
    return [...this.paths.keys()].sort();
  }

  isConcrete(name: string): boolean {
    return this.read(name)?.isAbstract === false;
  }

  /** Those that the build would run. */
  chosen(): string[] {
    const { tests } = this.module;
    if (!tests) return [];
    const [includes, excludes] = [tests.includes, tests.excludes].map((globs) => globs.map(patternOf));
    return this.names.filter((name) => {
      const fits = (pattern: RegExp): boolean => pattern.test(`${name.replaceAll('.', '/')}.class`);
      return (includes.length === 0 || includes.some(fits)) && !excludes.some(fits) && this.isConcrete(name);
    });
  }

  /** The class and all that it extends or implements, as far as that is in sight. */
  lineageOf(name: string): string[] {
    const lineage = new Set([name]);
    for (const each of lineage)
      for (const parent of this.read(each)?.parents ?? []) lineage.add(parent.replaceAll('/', '.'));
    return [...lineage];
  }

  /** With inherited ones. A parent in a library or another module may have more. */
  methodsOf(name: string): { methods: string[]; isComplete: boolean } {
    const lineage = this.lineageOf(name).filter((each) => !/^(java|junit\.framework)\./.test(each));
    const files = lineage.map((each) => this.read(each));
    return {
      methods: [...new Set(files.flatMap((file) => file?.methods ?? []))],
      isComplete: files.every(Boolean),
    };
  }

  private read(name: string): ClassFile | undefined {
    const path = this.paths.get(name);
    if (path !== undefined && !this.parsed.has(name)) this.parsed.set(name, readClassFile(bytesOf(path)));
    return this.parsed.get(name);
  }
}

/** As the build's includes and excludes choose them, without abstract and anonymous ones. Some may hold no test. */
export const testClassesOf = (module: Module): string[] => new TestClasses(module).chosen();
