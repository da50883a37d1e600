/** The tokens `from` up to, and not including, `to`. */
export interface TokenSpan {
  from: number;
  to: number;
}

/** A piece of a file. Its characters count in `CodeUnit.text`, which has no byte-order mark and only `\n` for a line end. */
export interface Extent extends TokenSpan {
  start: number;
  end: number;
  /** From 1. Both belong to it. */
  firstLine: number;
  lastLine: number;
}

export type StatementKind =
  | 'assert'
  | 'block'
  | 'break'
  | 'case'
  | 'constructor-call'
  | 'continue'
  | 'declaration'
  | 'do'
  | 'expression'
  | 'for'
  | 'for-each'
  | 'if'
  | 'labeled'
  | 'return'
  | 'switch'
  | 'synchronized'
  | 'throw'
  | 'try'
  | 'while'
  | 'yield';

export interface Statement extends Extent {
  kind: StatementKind;
  /** The nearest statement around it, which for a lambda's body is the one that holds the lambda. */
  parent?: Statement;
  /** The block or `case:` that lists it. Without one, as in `if (a) b();`, a statement put beside it needs braces. */
  block?: Statement;
  children: Statement[];
  /** What an `if`, a loop, an `assert` or a `switch` tests, without the brackets. */
  condition?: Extent;
  /** What a `return`, `throw` or `yield` gives, or all of an expression statement but its semicolon. */
  expression?: Extent;
  function?: FunctionDeclaration;
}

export type VariableKind =
  | 'local'
  | 'parameter'
  | 'for-each'
  | 'resource'
  | 'exception'
  | 'pattern'
  | 'field'
  | 'record-component'
  | 'enum-constant';

export interface WrittenType {
  /** Such as `Map<String, int[]>`. Brackets after a name, and `...`, are added as `[]`. */
  text: string;
  /** Without qualifier and type arguments, and with one `[]` for any array. */
  simpleName: string;
  extent: Extent;
}

/** Its extent is its whole declaration, which `int a, b;` shares between two. */
export interface Variable extends Extent {
  kind: VariableKind;
  name: string;
  /** The token of its name. */
  at: number;
  /** Absent for a lambda's bare parameter and an enum constant. `var` stays `var`. */
  type?: WrittenType;
  /** True of `b` in `int a, b`. */
  sharesType: boolean;
  /** As written, without annotations. */
  modifiers: string[];
  isStatic: boolean;
  /** What follows `=`, or an enum constant's arguments. */
  initializer?: Extent;
  /** Where its bare name means it, unless another hides it. Only a pattern has several spans. */
  scope: TokenSpan[];
}

export interface FunctionDeclaration extends Extent {
  kind: 'method' | 'constructor' | 'lambda' | 'initializer';
  /** Empty for a lambda or an initializer. */
  name: string;
  /** The token of its name, or else its first. */
  at: number;
  /** Only a method has one. */
  returnType?: WrittenType;
  parameters: Variable[];
  modifiers: string[];
  isStatic: boolean;
  body?: Extent;
  owner?: TypeDeclaration;
  /** The function that holds this lambda, or this method's local or anonymous class. */
  outer?: FunctionDeclaration;
}

export interface Member {
  name: string;
  isMethod: boolean;
  isStatic: boolean;
  /** The parts of the name of its type or result. Empty for an array or a primitive. */
  path: string[];
}

/** What both a syntax tree and the tokens of unfinished code can tell of a class, interface, enum or record. */
export interface TypeOutline {
  /** Empty for an anonymous class. */
  name: string;
  kind: string;
  outer?: this;
  /** The tokens of its braces. */
  open: number;
  close: number;
  /** Of the block in which a local or anonymous class is declared. */
  blockEnd?: number;
  superclass?: string[];
  interfaces: string[][];
  members: Member[];
  nested: this[];
  /** An annotation may add members. */
  mayHaveMore: boolean;
}

export interface TypeDeclaration extends TypeOutline, Extent {
  fields: Variable[];
  /** Its methods, constructors and initializers. */
  functions: FunctionDeclaration[];
}

export interface FileTypes<Type extends TypeOutline = TypeOutline> {
  /** In the order in which they open. */
  all: Type[];
  typeVariables: Set<string>;
}

/** What lies around one token. */
export interface Surroundings {
  types: FileTypes;
  /** Where the outermost method or field around it starts. */
  memberFrom: number;
  isStatic: boolean;
  locals: string[];
}
