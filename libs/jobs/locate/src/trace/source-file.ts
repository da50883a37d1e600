import { realpathSync } from 'node:fs';
import {
  type FunctionDeclaration,
  isTestPath,
  JavaParser,
  splitLines,
  type Structure,
  structureOf,
} from '@faultline/java';
import type { Frame } from './frames';

/** A function, or a field with its initialiser. */
export interface Member {
  name: string;
  line: number;
  endLine: number;
}

/** What the compiler writes by itself has frames, and no lines of its own. */
const SYNTHETIC = /^(?:access\$\d+|\$\w+)$/;

export class SourceFile {
  readonly lines: string[];
  readonly structure: Structure;
  readonly packageName: string;
  readonly isTest: boolean;
  readonly realPath: string;
  /** Those that hold more than brackets. */
  private readonly codeLines: Set<number>;

  /** `path` is from the current folder, with forward slashes. */
  constructor(
    readonly path: string,
    source: string,
  ) {
    this.lines = splitLines(source);
    this.structure = structureOf(JavaParser.loaded().parseFile(source));
    const { tokens } = this.structure;
    const from = tokens.findIndex(({ text }) => text === 'package');
    const to = tokens.findIndex(({ text }, index) => index > from && text === ';');
    this.packageName =
      from < 0
        ? ''
        : tokens
            .slice(from + 1, to)
            .map(({ text }) => text)
            .join('');
    this.isTest = isTestPath(path);
    this.realPath = realpathSync(path);
    this.codeLines = new Set(
      tokens.filter(({ text }) => !/^(?:[{}();]|else|try)$/.test(text)).map(({ line }) => line),
    );
  }

  functionsNamed(name: string): FunctionDeclaration[] {
    return this.structure.functions.filter((each) => each.name === name && each.body);
  }

  /** The functions that a frame's method may be. A lambda's is the one that holds it. */
  functionsOf({ method }: Frame): FunctionDeclaration[] {
    const name = /^lambda\$(.*)\$\d+$/.exec(method)?.[1] ?? method;
    const isConstructor = name === '<init>' || name === 'new';
    return isConstructor
      ? this.structure.functions.filter(({ kind }) => kind === 'constructor')
      : this.functionsNamed(name);
  }

  /** Whether the frame's method has code on its line. If not, the trace comes from another version. */
  fits(frame: Frame): boolean {
    const { line = 0, method } = frame;
    if (!this.structure.tokens.some((token) => token.line === line)) return false;
    const holdsLine = ({ firstLine, lastLine }: FunctionDeclaration): boolean =>
      firstLine <= line && line <= lastLine;
    if (method === '' || this.functionsOf(frame).some(holdsLine)) return true;
    // Compilers name some lambdas after no function.
    if (/^lambda\$(?:null\$)?\d+$/.test(method)) return true;
    // Initialisers run as part of these.
    const isInMethod = this.structure.methodAt({ line })?.kind === 'method';
    return (
      /^(?:<(?:cl)?init>$|lambda\$(?:new|static)\$)/.test(method) &&
      (!isInMethod || /\$\d+$/.test(frame.className))
    );
  }

  /** An accessor, or a bridge method, which is given the line of its class. */
  isMadeByCompiler({ method, line = 0 }: Frame): boolean {
    const { tokens, types } = this.structure;
    const isOnType = types.all.some(
      ({ name, firstLine, open }) => name && firstLine <= line && line <= tokens[open].line,
    );
    return SYNTHETIC.test(method) || (isOnType && !this.structure.methodAt({ line }));
  }

  codeBetween(first: number, last: number): number[] {
    return [...this.codeLines].filter((line) => first <= line && line <= last);
  }

  /** Without its heading, unless it is all on one line. */
  bodyOf({ body, firstLine, lastLine }: FunctionDeclaration): number[] {
    const start = body?.firstLine ?? firstLine;
    const lines = this.codeBetween(start + 1, lastLine);
    return lines.length > 0 ? lines : this.codeBetween(start, lastLine);
  }

  memberAt(line: number): Member {
    const holdsLine = (each: { firstLine: number; lastLine: number }): boolean =>
      each.firstLine <= line && line <= each.lastLine;
    const { functions, fields } = this.structure;
    const found =
      functions.findLast((each) => each.kind !== 'lambda' && holdsLine(each)) ?? fields.find(holdsLine);
    if (!found) return { name: this.structure.typeAt({ line })?.name ?? '', line, endLine: line };
    const name = found.name || (found.isStatic ? '<static initializer>' : '<initializer>');
    return { name, line: found.firstLine, endLine: found.lastLine };
  }
}
