import {
  type CodeUnit,
  depthChangeOf,
  endOf,
  looksLikeType,
  type Statement,
  type Structure,
  structureOf,
  type TokenSpan,
  type Variable,
} from '@faultline/java';
import type { ParsedFile } from '../proposal';

export const groupedBy = <Item>(items: Item[], keysOf: (item: Item) => string[]): Map<string, Item[]> => {
  const groups = new Map<string, Item[]>();
  for (const item of items)
    for (const key of new Set(keysOf(item))) if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  return groups;
};

/** Makes a function remember its answer for each object. */
export function remembered<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Value;
  };
}

/** A file, with quick answers about its tokens. */
export class Source {
  readonly structure: Structure;
  readonly texts: string[];
  readonly lines: string[];
  /** For each bracket, the other of its pair. */
  readonly partners: number[] = [];
  /** Of the methods that it declares, or calls without a receiver. */
  readonly methodNames = new Set<string>();
  private readonly variablesByName: Map<string, Variable[]>;

  constructor(readonly unit: CodeUnit) {
    this.structure = structureOf(unit);
    this.texts = unit.tokens.map(({ text }) => text);
    this.lines = unit.text.split('\n');
    this.variablesByName = groupedBy(this.structure.variables, ({ name }) => [name]);
    const open: number[] = [];
    this.texts.forEach((text, at) => {
      if (depthChangeOf(text) > 0) open.push(at);
      const partner = depthChangeOf(text) < 0 ? open.pop() : undefined;
      if (partner !== undefined) [this.partners[at], this.partners[partner]] = [partner, at];
      if (this.isBareCall(at)) this.methodNames.add(text);
    });
  }

  isName(at: number): boolean {
    return this.unit.tokens[at]?.kind === 'identifier';
  }

  isBareCall(at: number): boolean {
    return this.isName(at) && this.texts[at + 1] === '(' && !/^(?:\.|new|@)$/.test(this.texts[at - 1]);
  }

  /** Whether the token names a variable, be it one that is inherited from another file. */
  isVariable(at: number): boolean {
    const { texts } = this;
    if (!this.isName(at) || texts[at + 1] === '(' || texts[at - 1] === '::') return false;
    if (texts[at - 1] === '.' && texts[at - 2] !== 'this') return false;
    return this.variablesByName.has(texts[at]) || !looksLikeType(texts[at]);
  }

  declarationOf(at: number): Variable | undefined {
    const isField = this.texts[at - 1] === '.';
    const named = this.variablesByName.get(this.texts[at]) ?? [];
    const inScope = named.filter(
      (each) => each.at === at || each.scope.some(({ from, to }) => from <= at && at < to),
    );
    const local = isField ? undefined : inScope.findLast(({ kind }) => kind !== 'field');
    return local ?? inScope.findLast(({ kind }) => kind === 'field');
  }

  tokensIn({ from, to }: TokenSpan, isWanted: (at: number) => boolean): number[] {
    const found: number[] = [];
    for (let at = from; at < to; at++) if (isWanted(at)) found.push(at);
    return found;
  }

  variablesIn(span: TokenSpan): string[] {
    return this.tokensIn(span, (at) => this.isVariable(at)).map((at) => this.texts[at]);
  }

  /** The tokens that no bracket within the span encloses. */
  outermostIn({ from, to }: TokenSpan): number[] {
    const found: number[] = [];
    for (let at = from; at < to; at = Math.max(at, this.partners[at] ?? at) + 1) found.push(at);
    return found;
  }

  keyOf({ from, to }: TokenSpan): string {
    return this.texts.slice(from, to).join(' ');
  }

  /** As it was written, with its line ends and comments. */
  written({ from, to }: TokenSpan): string {
    const { text, tokens } = this.unit;
    return from < to ? text.slice(tokens[from].start, endOf(tokens[to - 1])) : '';
  }

  /** On one line and without comments. */
  inline({ from, to }: TokenSpan, textAt = (at: number): string => this.texts[at]): string {
    const { tokens } = this.unit;
    let text = '';
    for (let at = from; at < to; at++) {
      const isApart = at > from && tokens[at].start > endOf(tokens[at - 1]) && this.texts[at] !== '.';
      text += (isApart ? ' ' : '') + textAt(at);
    }
    return text;
  }

  indentOf(line: number): string {
    return /^[ \t]*/.exec(this.lines[line - 1])?.[0] ?? '';
  }
}

const sourceOfUnit = remembered((unit: CodeUnit) => new Source(unit));
export const sourceOf = ({ unit }: ParsedFile): Source => sourceOfUnit(unit);

export const isJump = ({ kind }: Statement): boolean => /^(?:return|throw|break|continue|yield)$/.test(kind);

/** A block's statements, or else the statement itself. */
export const contentsOf = (body: Statement): Statement[] => (body.kind === 'block' ? body.children : [body]);

/** The bodies of an `if` or a loop, without the lambdas of its header. */
export const branchesOf = (statement: Statement): Statement[] =>
  statement.children.filter((child) => child.function === statement.function);

export function neighbourOf(statement: Statement, step: number): Statement | undefined {
  const listed = statement.block?.children ?? [];
  return listed[listed.indexOf(statement) + step];
}

/** What a statement evaluates before any statement within it. */
export function headOf(statement: Statement): TokenSpan {
  return statement.condition ?? { from: statement.from, to: statement.children[0]?.from ?? statement.to };
}
