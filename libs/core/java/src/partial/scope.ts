import type { Token } from '../lexer';
import { type DeclaredName, declaredNames } from './declared-names';
import { Hierarchy } from './hierarchy';
import { isImplicit } from './implicit-names';
import { localsIn } from './locals';
import { type DeclaredType, readTypes } from './read-types';
import { memberStart, type Words, wordsOf } from './words';

/** `outside` is inherited or imported: the file uses it, and does not declare it. */
export type Reach = 'local' | 'member' | 'outside';

/** Which bare names can be used at one token of a file. */
export class Scope {
  private readonly words: Words;
  private readonly declared: Map<string, DeclaredName[]>;
  private readonly types: DeclaredType[];
  private readonly members: { name: string; isMethod: boolean; isUsable: boolean }[];
  private readonly memberFrom: number;
  /** The member that holds the place, up to there. */
  private readonly member: Words;
  private readonly locals: Set<string>;
  /** Where each name stands without a dot before it. That of a method ends in a bracket. */
  private readonly bareUses = new Map<string, number[]>();
  private readonly imports: string[] = [];
  private readonly reaches = new Map<string, Reach | undefined>();

  constructor(
    tokens: Token[],
    private readonly place: number,
  ) {
    const words = (this.words = wordsOf(tokens));
    const file = readTypes(words);
    const hierarchy = new Hierarchy(file);
    const around = file.all.filter(({ body, end }) => body < place && place <= end).reverse();
    const owner = around.findLast((_, index) => index === 0 || around[index - 1].blockEnd);
    this.types = file.all;
    this.declared = declaredNames(words);
    this.memberFrom = owner ? memberStart(words, owner.body, place) : 0;
    this.member = wordsOf(tokens.slice(this.memberFrom, place));
    const locals = localsIn(this.member).filter(({ at, isSure }) => isSure || this.isInStatement(at));
    this.locals = new Set(locals.map(({ at }) => this.member.text(at)));
    const isStatic = this.member.texts.some((text, at) => text === 'static' && this.member.openers[at] < 0);
    this.members = around.flatMap((type) =>
      hierarchy.lineageOf(type).types.flatMap(({ members }) =>
        members.map((each) => ({
          ...each,
          isUsable: each.isStatic || !isStatic || Boolean(type.blockEnd),
        })),
      ),
    );
    for (let at = 0; at < tokens.length; at++) {
      if (/^(import|package)$/.test(words.text(at))) at = this.noteImport(at);
      else if (words.isName(at) && !/^(\.|::|@)$/.test(words.text(at - 1))) {
        const isCall = words.text(at + 1) === '(' && words.text(at - 1) !== 'new';
        const key = words.text(at) + (isCall ? '(' : '');
        if (!this.bareUses.get(key)?.push(at)) this.bareUses.set(key, [at]);
      }
    }
  }

  /** Undefined if nothing shows that the name can be used here. */
  reachOf(name: string, isMethod: boolean): Reach | undefined {
    const key = name + (isMethod ? '(' : '');
    if (!this.reaches.has(key)) this.reaches.set(key, this.findReach(name, isMethod, key));
    return this.reaches.get(key);
  }

  /** The one that the name most likely stands for here. */
  declarationOf(name: string, isMethod: boolean): DeclaredName | undefined {
    const all = this.declarationsOf(name, isMethod);
    if (isMethod) return all[0];
    const isField = ({ at }: DeclaredName): boolean =>
      this.types.some(({ body }) => body === this.words.openers[at]);
    const nearest = all.findLast(({ at }) => at >= this.memberFrom && at < this.place);
    return nearest ?? all.find(isField) ?? all.find(({ at }) => at >= this.place);
  }

  declarationsOf(name: string, isMethod: boolean): DeclaredName[] {
    return (this.declared.get(name) ?? []).filter(({ parameters }) => Boolean(parameters) === isMethod);
  }

  private noteImport(from: number): number {
    const { texts } = this.words;
    const end = texts.indexOf(';', from);
    if (end < 0) return from;
    if (texts[from] === 'import') this.imports.push(texts.slice(from + 1, end).join(''));
    return end;
  }

  private findReach(name: string, isMethod: boolean, key: string): Reach | undefined {
    const uses = this.bareUses.get(key) ?? [];
    if (!isMethod && this.locals.has(name)) return 'local';
    const members = this.members.filter((each) => each.name === name && each.isMethod === isMethod);
    if (members.length > 0) return members.some(({ isUsable }) => isUsable) ? 'member' : undefined;
    if (this.imports.some((path) => path.endsWith(`.${name}`))) return 'outside';
    if (!isMethod && this.types.some((type) => type.name === name)) return 'member';
    if (isImplicit(name, isMethod, this.imports)) return 'outside';
    const isDeclared =
      this.declarationsOf(name, isMethod).length > 0 ||
      this.types.some((type) => type.members.some((member) => member.name === name)) ||
      uses.some((at) => this.isUntypedDeclaration(at));
    return uses.length > 0 && !isDeclared ? 'outside' : undefined;
  }

  /** A lambda's parameter, a pattern, or the variable of a loop without braces, whose statement goes on. */
  private isInStatement(at: number): boolean {
    const { member } = this;
    let next = member.text(member.openers[at] - 1) === 'for' ? member.next(member.openers[at]) : at;
    while (next < member.texts.length && member.text(next) !== ';') next = member.next(next);
    return next >= member.texts.length;
  }

  /** A lambda's parameter, a label, or `b` in `int a, b`. */
  private isUntypedDeclaration(at: number): boolean {
    const { words } = this;
    const opener = words.openers[at];
    if (words.text(at + 1) === '->' || /^(case|break|continue)$/.test(words.text(at - 1))) return true;
    if (words.text(opener) === '(' && words.text(words.next(opener)) === '->') return true;
    const isInStatement = words.text(opener) === '{' || words.text(opener - 1) === 'for';
    return isInStatement && words.text(at - 1) === ',' && /^[=,;]$/.test(words.text(at + 1));
  }
}
