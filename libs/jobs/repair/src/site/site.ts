import { InputError } from '@faultline/errors';
import {
  type Call,
  callsOf,
  type CodeUnit,
  endOf,
  type Expression,
  expressionsOf,
  Scope,
  structureOf,
  type Token,
  type TokenSpan,
} from '@faultline/java';
import type { TokenEdit } from '@faultline/scoring';
import { FileIndex } from './file-index';
import { shapesOf } from './shapes';

/** The work grows faster than a line does. What follows these tokens stays as it is. */
const MAX_EDITED_TOKENS = 200;

interface Characters {
  from: number;
  to: number;
}

function lineAt({ text }: CodeUnit, { start }: Token): Characters {
  const end = text.indexOf('\n', start);
  return { from: text.lastIndexOf('\n', start) + 1, to: end < 0 ? text.length : end };
}

function noCodeAt({ text, functions }: CodeUnit, line: number): InputError {
  const lines = text.replace(/\n$/, '').split('\n').length;
  if (line > lines) return new InputError(`there is no line ${line}: the file ends on line ${lines}`);
  const isInside = functions.some((fn) => fn.lines[0].number < line && line < (fn.lines.at(-1)?.number ?? 0));
  return new InputError(isInside ? `line ${line} holds no code` : `line ${line} is outside any function`);
}

/** One line of a function, and what is known around it. */
export class Site {
  /** The texts of the line's tokens. Edits count from its first. */
  readonly line: string[];
  readonly shapes: string[];
  /** Where the line and its function lie among the file's tokens. */
  readonly inFile: TokenSpan;
  readonly function: TokenSpan & { name: string };
  /** Where the line lies in the file's text. */
  readonly characters: Characters;
  readonly file: FileIndex;
  readonly scope: Scope;
  readonly expressions: Expression[];
  readonly calls: Call[];

  constructor(
    readonly unit: CodeUnit,
    readonly number: number,
  ) {
    if (!Number.isInteger(number) || number < 1)
      throw new InputError(`line must be a whole number from 1, not ${number}`);
    const { tokens, functions } = unit;
    const fn = functions.find(({ lines }) => lines.some((line) => line.number === number));
    const own = fn?.lines.find((line) => line.number === number);
    if (!fn || !own) throw noCodeAt(unit, number);
    this.characters = lineAt(unit, tokens[own.from]);
    // A text block that starts here belongs to later lines too.
    const end = own.to - Number(endOf(tokens[own.to - 1]) > this.characters.to);
    if (end === own.from) throw new InputError(`line ${number} holds only the start of a text block`);
    this.inFile = { from: own.from, to: Math.min(end, own.from + MAX_EDITED_TOKENS) };
    this.function = { from: fn.lines[0].from, to: fn.lines[fn.lines.length - 1].to, name: own.functionName };
    this.file = new FileIndex(tokens, this.inFile, this.function);
    this.line = this.file.texts.slice(own.from, this.inFile.to);
    this.shapes = shapesOf(this.line, this.textAt(this.line.length));
    this.scope = new Scope(
      structureOf(unit),
      own.from +
        Math.max(
          0,
          this.line.findIndex((text) => text !== '}'),
        ),
    );
    this.expressions = expressionsOf(this.line, this.textAt(-1));
    this.calls = callsOf(this.line);
  }

  /** By its place in the line, which may lie before or beyond it. Empty outside the file. */
  textAt(at: number): string {
    return this.file.texts[this.inFile.from + at] ?? '';
  }

  textsOf({ from, to }: TokenSpan): string[] {
    return this.file.texts.slice(Math.max(0, this.inFile.from + from), this.inFile.from + to);
  }

  edited({ from, to, inserted }: TokenEdit): string[] {
    return this.line.slice(0, from).concat(inserted, this.line.slice(to));
  }

  /** Empty where the file does not say. */
  typeOf(tokens: string[]): string {
    const last = tokens[tokens.length - 1] ?? '';
    if (tokens.length === 1 && /^["'\d]|^(?:true|false)$/.test(last))
      return { '"': 'String', "'": 'char', t: 'boolean', f: 'boolean' }[last[0]] ?? 'int';
    if (tokens[0] === 'new') return tokens[1] ?? '';
    const call = last === ')' ? callsOf(tokens).find(({ close }) => close === tokens.length - 1) : undefined;
    const name = call ? tokens[call.open - 1] : last;
    if (/^(?:size|length|indexOf|hashCode)$/.test(name)) return 'int';
    return this.scope.declarationOf(name, Boolean(call))?.type ?? '';
  }
}
