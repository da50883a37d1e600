import type { CodeUnit } from '../code-unit';
import { endOf, type Token } from '../lexer';
import { JavaParser } from '../parser';
import { Hierarchy, typesAround } from './hierarchy';
import type { Extent, FileTypes, FunctionDeclaration, Statement, TypeDeclaration, Variable } from './model';
import { type MemberSpan, readParts } from './read-structure';
import { holds, type TokenTree } from './token-tree';
import { isMember } from './variables';

/** A line from 1, a character of `CodeUnit.text`, or an index in `CodeUnit.tokens`. */
export type Place = { line: number } | { offset: number } | { token: number };

/** The statements, variables, functions and types of one file, read from its syntax tree. */
export class Structure {
  /** False if the file has a syntax error. What the parser could not recover is then missing. */
  readonly isSound: boolean;
  readonly tokens: Token[];
  /** In the order of the file, as are the other lists. */
  readonly statements: Statement[];
  readonly variables: Variable[];
  readonly functions: FunctionDeclaration[];
  readonly types: FileTypes<TypeDeclaration>;
  private readonly members: MemberSpan[];
  private readonly hierarchy: Hierarchy<TypeDeclaration>;

  constructor(
    private readonly text: string,
    tree: TokenTree,
  ) {
    const parts = readParts(tree);
    this.isSound = tree.isSound;
    this.tokens = tree.tokens;
    this.statements = parts.statements;
    this.variables = parts.variables;
    this.functions = parts.functions;
    this.types = parts.types;
    this.members = parts.members;
    this.hierarchy = new Hierarchy(parts.types);
  }

  get fields(): Variable[] {
    return this.variables.filter(isMember);
  }

  textOf({ start, end }: Extent): string {
    return this.text.slice(start, end);
  }

  /**
   * The token that a place stands for. Between tokens, that is the next one. For a line it is the first, unless the
   * line goes on after a closing brace: `} else if (a) {` stands for its `if`.
   */
  tokenAt(place: Place): number {
    if ('token' in place) return place.token;
    const { tokens } = this;
    if ('offset' in place) return this.firstToken((token) => endOf(token) > place.offset);
    let at = this.firstToken(({ line }) => line >= place.line);
    const previous = tokens[at - 1];
    const reachedLine = previous && previous.line + previous.text.split('\n').length - 1;
    if (reachedLine >= place.line) return at - 1;
    while (/^(?:\}|else)$/.test(tokens[at]?.text ?? '') && tokens[at + 1]?.line === place.line) at++;
    return at;
  }

  /** The innermost, which may be a block. A line without code gets the statement around it, not the next one. */
  statementAt(place: Place): Statement | undefined {
    return this.innermost(this.statements, place);
  }

  /** Those that start on the line, the outer first: both the `if` and the `return` of `if (a) return;`. */
  statementsOn(line: number): Statement[] {
    return this.statements.filter(({ firstLine }) => firstLine === line);
  }

  /** The innermost, which may be a lambda: that is what a `return` there leaves. */
  functionAt(place: Place): FunctionDeclaration | undefined {
    return this.innermost(this.functions, place);
  }

  /** The innermost method, constructor or initializer. */
  methodAt(place: Place): FunctionDeclaration | undefined {
    return this.innermost(
      this.functions.filter(({ kind }) => kind !== 'lambda'),
      place,
    );
  }

  typeAt(place: Place): TypeDeclaration | undefined {
    return this.innermost(this.types.all, place);
  }

  /** The member of `owner` that holds the token. */
  memberAt(owner: TypeDeclaration, token: number): MemberSpan | undefined {
    return this.members.find((member) => member.owner === owner && holds(member, token));
  }

  /** The locals, parameters and patterns in scope, nearest first. */
  localsAt(place: Place): Variable[] {
    const at = this.tokenAt(place);
    return this.variables
      .filter((each) => !isMember(each) && each.scope.some((span) => holds(span, at)))
      .reverse();
  }

  /**
   * What a bare name can mean at a place, nearest first, with the fields of the classes around it and of their
   * supertypes in this file. Those that another hides, and those that static code cannot use, are left out.
   */
  variablesAt(place: Place): Variable[] {
    const at = this.tokenAt(place);
    const locals = this.localsAt(place);
    const found = new Map<string, Variable | undefined>();
    const add = (variables: Variable[], isUsable: (variable: Variable) => boolean): void => {
      for (const each of variables)
        if (!found.has(each.name)) found.set(each.name, isUsable(each) ? each : undefined);
    };
    let isStatic = false;
    const isUsable = (variable: Variable): boolean => variable.isStatic || !isStatic;
    for (const type of typesAround(this.types, at)) {
      add(
        locals.filter((each) => each.at > type.open),
        isUsable,
      );
      isStatic ||= this.memberAt(type, at)?.isStatic ?? false;
      for (const each of this.hierarchy.lineageOf(type).types)
        add(
          each.fields.filter(({ modifiers }) => each === type || !modifiers.includes('private')),
          isUsable,
        );
      isStatic ||= type.kind !== 'class' || type.outer?.kind === 'interface';
    }
    add(locals, isUsable);
    return [...found.values()].filter((each) => each !== undefined);
  }

  private firstToken(isReached: (token: Token) => boolean): number {
    let [low, high] = [0, this.tokens.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (isReached(this.tokens[middle])) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private innermost<Part extends Extent>(parts: Part[], place: Place): Part | undefined {
    const at = this.tokenAt(place);
    const hasStarted = ({ firstLine, start }: Extent): boolean =>
      'line' in place ? firstLine <= place.line : 'token' in place || start <= place.offset;
    return parts.findLast((part) => holds(part, at) && hasStarted(part));
  }
}

const known = new WeakMap<Token[], Structure>();

/** Parses the unit again when first asked, since most units are only scored and never need this. */
export function structureOf(unit: CodeUnit): Structure {
  const structure = known.get(unit.tokens) ?? new Structure(unit.text, JavaParser.loaded().tokenTreeOf(unit));
  known.set(unit.tokens, structure);
  return structure;
}
