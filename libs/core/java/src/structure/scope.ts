import type { Token } from '../lexer';
import { guessSurroundings } from '../partial/surroundings';
import { Hierarchy, outermostOwner, typesAround } from './hierarchy';
import { isImplicit } from './implicit-names';
import type { Surroundings, TypeOutline } from './model';
import type { Structure } from './structure';
import { isMember } from './variables';

/** `outside` is inherited or imported: the file uses it, and does not declare it. */
export type Reach = 'local' | 'member' | 'outside';

/** A variable, field or method, where it is declared. */
export interface DeclaredName {
  at: number;
  /** Its simple name. */
  type: string;
  isField?: boolean;
  /** The types of a method's parameters. A variable has none. */
  parameters?: string[];
}

function surroundingsOf(structure: Structure, place: number): Surroundings {
  const { tokens, types } = structure;
  if (!structure.isSound) return guessSurroundings(tokens, place);
  const owner = outermostOwner(typesAround(types, place));
  const member = owner && structure.memberAt(owner, place);
  const memberFrom = member?.from ?? (owner ? place : 0);
  // On a signature's own line, the word may be what has to change.
  const isStatic =
    Boolean(member?.isStatic) && tokens.slice(memberFrom, place).some(({ text }) => text === 'static');
  return {
    types,
    memberFrom,
    isStatic,
    locals: structure.localsAt({ token: place }).map(({ name }) => name),
  };
}

const keyOf = (name: string, isMethod: boolean): string => (isMethod ? `${name}(` : name);

/** The declarations that follow their own type, by key and in the order of the file. */
function declaredNames({ variables, functions }: Structure): Map<string, DeclaredName[]> {
  const names = new Map<string, DeclaredName[]>();
  const add = (key: string, declared: DeclaredName): unknown =>
    names.get(key)?.push(declared) ?? names.set(key, [declared]);
  for (const { name, at, type, sharesType, kind } of variables)
    if (type && !sharesType) add(name, { at, type: type.simpleName, isField: isMember({ kind }) });
  for (const { name, at, returnType, parameters } of functions) {
    const types = parameters.map(({ type }) => type?.simpleName ?? '');
    if (returnType) add(keyOf(name, true), { at, type: returnType.simpleName, parameters: types });
  }
  return names;
}

/** Which bare names can be used at one token of a file, including those that the file uses and does not declare. */
export class Scope {
  private readonly declared: Map<string, DeclaredName[]>;
  private readonly types: TypeOutline[];
  private readonly members: { name: string; isMethod: boolean; isUsable: boolean }[];
  private readonly memberFrom: number;
  private readonly locals: Set<string>;
  /** The keys of the names that stand somewhere without a dot before them. */
  private readonly bareUses = new Set<string>();
  /** The keys of variables and labels, wherever they are declared. */
  private readonly placeBound: Set<string>;
  private readonly imports: string[] = [];
  private readonly reaches = new Map<string, Reach | undefined>();

  constructor(
    structure: Structure,
    private readonly place: number,
  ) {
    const { types, memberFrom, isStatic, locals } = surroundingsOf(structure, place);
    const hierarchy = new Hierarchy(types);
    this.types = types.all;
    this.declared = declaredNames(structure);
    this.memberFrom = memberFrom;
    this.locals = new Set(locals);
    this.placeBound = new Set(structure.variables.map(({ name }) => name));
    this.members = typesAround(types, place).flatMap((type) =>
      hierarchy.lineageOf(type).types.flatMap(({ members }) =>
        members.map((each) => ({
          ...each,
          isUsable: each.isStatic || !isStatic || Boolean(type.blockEnd),
        })),
      ),
    );
    this.noteUses(structure.tokens);
  }

  /** Undefined if nothing shows that the name can be used here. */
  reachOf(name: string, isMethod: boolean): Reach | undefined {
    const key = keyOf(name, isMethod);
    if (!this.reaches.has(key)) this.reaches.set(key, this.findReach(name, isMethod, key));
    return this.reaches.get(key);
  }

  /** The one that the name most likely stands for here. */
  declarationOf(name: string, isMethod: boolean): DeclaredName | undefined {
    const all = this.declarationsOf(name, isMethod);
    if (isMethod) return all[0];
    const nearest = all.findLast(({ at }) => at >= this.memberFrom && at < this.place);
    return nearest ?? all.find(({ isField }) => isField) ?? all.find(({ at }) => at >= this.place);
  }

  declarationsOf(name: string, isMethod: boolean): DeclaredName[] {
    return this.declared.get(keyOf(name, isMethod)) ?? [];
  }

  private noteUses(tokens: Token[]): void {
    const texts = tokens.map(({ text }) => text);
    for (let at = 0; at < texts.length; at++) {
      const [before = '', text, next] = [texts[at - 1], texts[at], texts[at + 1]];
      const end = text === 'import' || text === 'package' ? texts.indexOf(';', at) : -1;
      if (end >= 0) {
        if (text === 'import') this.imports.push(texts.slice(at + 1, end).join(''));
        at = end;
      } else if (tokens[at].kind === 'identifier' && !/^(\.|::|@)$/.test(before)) {
        const key = keyOf(text, next === '(' && before !== 'new');
        this.bareUses.add(key);
        if (next === '->' || /^(case|break|continue)$/.test(before)) this.placeBound.add(key);
      }
    }
  }

  private findReach(name: string, isMethod: boolean, key: string): Reach | undefined {
    if (!isMethod && this.locals.has(name)) return 'local';
    const members = this.members.filter((each) => each.name === name && each.isMethod === isMethod);
    if (members.length > 0) return members.some(({ isUsable }) => isUsable) ? 'member' : undefined;
    if (this.imports.some((path) => path.endsWith(`.${name}`))) return 'outside';
    if (!isMethod && this.types.some((type) => type.name === name)) return 'member';
    if (isImplicit(name, isMethod, this.imports)) return 'outside';
    const isDeclared =
      this.declared.has(key) ||
      this.placeBound.has(key) ||
      this.types.some((type) => type.members.some((member) => member.name === name));
    return this.bareUses.has(key) && !isDeclared ? 'outside' : undefined;
  }
}
