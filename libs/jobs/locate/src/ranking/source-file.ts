import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Build, Module } from '@faultline/builds';
import { isWithin } from '@faultline/disk';
import { messageOf } from '@faultline/errors';
import {
  type CodeUnit,
  type Extent,
  JavaParser,
  readSourceFile,
  splitLines,
  type Structure,
  structureOf,
  type Token,
} from '@faultline/java';

/** An outermost function, or a field with its initialiser. */
export interface Member {
  name: string;
  line: number;
  endLine: number;
  isField: boolean;
}

export class SourceFile {
  readonly lines: string[];
  private readonly tokensByLine = new Map<number, Token[]>();

  constructor(
    /** From its source root: `org/example/Cart.java`. */
    readonly name: string,
    /** Real and absolute. */
    readonly path: string,
    readonly unit: CodeUnit,
  ) {
    this.lines = splitLines(unit.text);
    for (const token of unit.tokens) {
      const tokens = this.tokensByLine.get(token.line);
      if (tokens) tokens.push(token);
      else this.tokensByLine.set(token.line, [token]);
    }
  }

  get structure(): Structure {
    return structureOf(this.unit);
  }

  tokensOn(line: number): Token[] {
    return this.tokensByLine.get(line) ?? [];
  }

  /** Undefined for a line that holds no code of the user's, though Lombok or javac may have put some there. */
  memberAt(line: number): Member | undefined {
    const fn = this.unit.functions.find(
      ({ lines }) => lines[0].number <= line && line <= lines[lines.length - 1].number,
    );
    if (fn)
      return {
        name: fn.name,
        line: fn.lines[0].number,
        endLine: fn.lines[fn.lines.length - 1].number,
        isField: false,
      };
    const field = this.structure.fields.find(
      (each) => each.initializer && this.linesOfField(each).includes(line),
    );
    return (
      field && {
        name: field.name,
        line: this.unit.tokens[field.at].line,
        endLine: field.lastLine,
        isField: true,
      }
    );
  }

  /** From its name on, and so without annotations. */
  linesOfField(field: Extent & { at: number }): number[] {
    return linesFrom(this.unit.tokens[field.at].line, field.lastLine);
  }
}

export const linesFrom = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

const isBuildOutput = ({ folder }: Module, root: string): boolean =>
  ['target', 'build'].some((name) => isWithin(join(folder, name), root));

/** The source files of a build, by the names that its classes give. Generated ones are left out: nobody mends those. */
export class Sources {
  private readonly files = new Map<string, Promise<SourceFile | undefined>>();

  /** `nearest` wins where two modules have a file of one name. */
  constructor(
    private readonly build: Build,
    private readonly nearest: Module,
    private readonly warn: (message: string) => void,
  ) {}

  pathOf(name: string, kind: 'main' | 'test' = 'main'): string | undefined {
    const { modules } = this.build;
    const isUsed = ({ main }: Module): boolean =>
      main.outputs.some((path) => this.nearest.test.classPath.includes(path));
    const paths = [this.nearest, ...modules.filter(isUsed), ...modules].flatMap((module) =>
      module[kind].sourceRoots.filter((root) => !isBuildOutput(module, root)).map((root) => join(root, name)),
    );
    const found = paths.find((path) => existsSync(path));
    return found && realpathSync(found);
  }

  isGenerated(name: string): boolean {
    return this.build.modules.some(({ main }) =>
      main.sourceRoots.some((root) => existsSync(join(root, name))),
    );
  }

  read(name: string, kind: 'main' | 'test' = 'main'): Promise<SourceFile | undefined> {
    const key = `${kind} ${name}`;
    const file = this.files.get(key) ?? this.parse(name, kind);
    this.files.set(key, file);
    return file;
  }

  private async parse(name: string, kind: 'main' | 'test'): Promise<SourceFile | undefined> {
    const path = name.endsWith('.java') ? this.pathOf(name, kind) : undefined;
    if (path === undefined) return undefined;
    try {
      return new SourceFile(name, path, (await JavaParser.load()).parseFile(await readSourceFile(path)));
    } catch (error) {
      this.warn(`${path} is not ranked: ${messageOf(error)}`);
      return undefined;
    }
  }
}
