import type { Node, Tree } from 'web-tree-sitter';
import { MAX_OPEN_TYPE_ARGUMENTS, tooDeeplyOpened } from './ambiguity';
import { parseWithinBudget } from './budget';
import { type CodeFunction, type CodeLine, type CodeUnit, groupLines, splitLines } from './code-unit';
import { functionsOf, guessedFunctions, parsedFunctions, type Span } from './functions';
import { type Grammar, loadGrammar } from './grammar';
import { asWritten, compacted, type Layout } from './layout';
import { isTranslated, lex, lexInto, type Token } from './lexer';
import { rewritten } from './rewrite/rewritten';
import { isBrokenLiteral } from './rewrite/words';
import type { TokenTree } from './structure/token-tree';
import { plainTree, type SyntaxNode } from './syntax-tree';
import { TreeReader } from './tree-reader';

interface RowFragments {
  contextBefore: string;
  instance: string;
  contextAfter: string;
}

/** All that parsing adds to a file's text. It is plain data, and small enough to keep in place of parsing again. */
export interface Outline {
  spans: Span[];
  roleIds?: Uint16Array;
  warnings: string[];
}

interface Parsed {
  tree: Tree | null;
  layout: Layout;
  /** Of the first error, if there is one. */
  errorLine?: number;
}

const MEMBER_WRAPPER = 'class Wrapper {\n';

/** Line endings and a byte-order mark must not change what is found. */
function normalise(text: string): string {
  const unmarked = text.replace(/^\uFEFF/, '');
  return unmarked.includes('\r') ? unmarked.replace(/\r\n?/g, '\n') : unmarked;
}

function firstError(root: Node): Node {
  let node = root;
  for (let inner: Node | undefined = root; inner; inner = node.children.find((child) => child.hasError))
    node = inner;
  return node;
}

const HAS_EFFECT = /^(?:(?:assignment|update|object_creation|switch)_expression|method_invocation)$/;

const hasIdleStatement = (root: Node): boolean =>
  root
    .descendantsOfType('expression_statement')
    .some((node) => !HAS_EFFECT.test(node.firstChild?.type ?? '') && node.parent?.type !== 'switch_rule');

const isClosed = ({ text }: Token): boolean => text[1] === '/' || text.includes('*/', 2);

type LexedFile = Pick<CodeUnit, 'text' | 'tokens' | 'comments'>;

function lexFile(source: string): LexedFile {
  const text = normalise(source);
  const comments: Token[] = [];
  return { text, tokens: lexInto(text, [], comments), comments };
}

/** Turns files and rows into code units. */
export class JavaParser {
  private static shared?: Promise<JavaParser>;
  private static ready?: JavaParser;
  private readonly parse: (text: string) => Tree | null;
  private readonly reader: TreeReader;
  private readonly reserved: Set<string>;

  private constructor(grammar: Grammar) {
    const { language, memory } = grammar;
    this.parse = (text) => parseWithinBudget(grammar, text);
    this.reader = new TreeReader(language, memory);
    const spelt = language.types.filter((_, type) => !language.nodeTypeIsNamed(type));
    this.reserved = new Set(spelt.join(' ').match(/\w+/g));
  }

  static load(): Promise<JavaParser> {
    JavaParser.shared ??= loadGrammar().then((grammar) => (JavaParser.ready = new JavaParser(grammar)));
    return JavaParser.shared;
  }

  /** For code that is handed a unit, and so runs after `load`. */
  static loaded(): JavaParser {
    if (!JavaParser.ready) throw new Error('the Java parser has not been loaded in this thread');
    return JavaParser.ready;
  }

  parseFile(source: string, withRoles = false): CodeUnit {
    const file = lexFile(source);
    return this.unitOf(file, this.outlineOf(file, withRoles));
  }

  /** The unit has no roles even if the outline does. */
  outlineFile(source: string, withRoles: boolean): { unit: CodeUnit; outline: Outline } {
    const file = lexFile(source);
    const outline = this.outlineOf(file, withRoles);
    return { unit: this.unitOf(file, { ...outline, roleIds: undefined }), outline };
  }

  /** What `parseFile` gives, without parsing. */
  restoreFile(source: string, outline: Outline): CodeUnit {
    return this.unitOf(lexFile(source), outline);
  }

  /**
   * Whether the tokens parse, with no keyword standing for a name, which the grammar allows in places.
   * It also takes any expression for a statement, which `isFinished` code may not do.
   */
  accepts(tokens: Token[], isFinished = false): boolean {
    const { text } = rewritten(tokens);
    const tree = tooDeeplyOpened(tokens) ? null : this.parse(text);
    const isSound = tree?.rootNode.hasError === false && !(isFinished && hasIdleStatement(tree.rootNode));
    const names = isSound ? tree.rootNode.descendantsOfType(['identifier', 'type_identifier']) : [];
    const spelt = names.map(({ startIndex, endIndex }) => text.slice(startIndex, endIndex)).join(' ');
    tree?.delete();
    return isSound && lex(spelt).every(({ kind }) => kind !== 'keyword');
  }

  /** What `structureOf` reads. */
  tokenTreeOf(unit: CodeUnit): TokenTree {
    const { tokens } = unit;
    const parsed = tokens.length > 0 && !tooDeeplyOpened(tokens) ? this.parseAgain(unit) : undefined;
    if (!parsed?.tree) return { tokens, nodes: [], isSound: tokens.length === 0 };
    const { tree, starts } = parsed;
    try {
      return { tokens, nodes: this.reader.nodesOf(tree, starts), isSound: !tree.rootNode.hasError };
    } finally {
      tree.delete();
    }
  }

  /** The tree of a snippet as it is written, errors and all. Too slow for whole files. */
  snippetTree(text: string): SyntaxNode {
    return plainTree(tooDeeplyOpened(lex(text)) ? null : this.parse(text), text);
  }

  /** One function with one scored line. Each field is lexed alone, so that none can swallow the next. */
  parseRow(row: RowFragments, withRoles = false): CodeUnit {
    const fields = [row.contextBefore, row.instance, row.contextAfter].map(normalise);
    const text = fields.join('\n');
    const unit: CodeUnit = {
      text,
      tokens: [],
      comments: [],
      functions: [],
      roles: [],
      parentRoles: [],
      warnings: [],
    };
    let [offset, linesBefore] = [0, 0];
    const lines = fields.flatMap((field, index) => {
      const from = unit.tokens.length;
      for (const token of lex(field, true)) {
        token.start += offset;
        token.line += linesBefore;
        (token.kind === 'comment' ? unit.comments : unit.tokens).push(token);
      }
      const number = linesBefore + 1;
      offset += field.length + 1;
      linesBefore += splitLines(field).length;
      const to = unit.tokens.length;
      if (index === 1) return [{ number, from, to, scored: true, functionName: '' }];
      return groupLines(unit.tokens, from, to, to, '');
    });
    unit.functions.push({ name: '', lines });
    return withRoles ? this.withMemberRoles(unit, 0, unit.tokens.length) : unit;
  }

  /**
   * The file after an edit inside one method, parsing only that method again. The other functions are kept
   * for their extent alone. Undefined if the edit reaches beyond the method, as an opened comment does.
   */
  parseEdit(
    before: CodeUnit,
    method: CodeFunction,
    source: string,
    withRoles: boolean,
  ): { unit: CodeUnit; fn: CodeFunction } | undefined {
    const { text, tokens, comments } = lexFile(source);
    const added = tokens.length - before.tokens.length;
    const [from, end] = [method.lines[0].from, method.lines[method.lines.length - 1].to];
    const to = end + added;
    if (to <= from || tokens[to - 1]?.line !== before.tokens[end - 1].line) return undefined;
    const bodyFrom = method.lines.find(({ scored }) => scored)?.from ?? from;
    const fn = { name: method.name, lines: groupLines(tokens, from, to, bodyFrom, method.name) };
    const moved = (line: CodeLine): CodeLine =>
      line.from < end ? line : { ...line, from: line.from + added, to: line.to + added };
    const functions = before.functions.map((each) =>
      each === method ? fn : { ...each, lines: each.lines.map(moved) },
    );
    const unit = { text, tokens, comments, functions, roles: [], parentRoles: [], warnings: [] };
    return { unit: withRoles ? this.withMemberRoles(unit, from, to) : unit, fn };
  }

  /** Gives roles to the tokens `from`..`to`, by parsing them as a member of a class. */
  private withMemberRoles(unit: CodeUnit, from: number, to: number): CodeUnit {
    const tokens = unit.tokens.slice(from, to);
    if (tooDeeplyOpened(tokens)) return unit;
    const start = tokens[0]?.start ?? 0;
    const { tree, starts } = this.parseMember(unit.text.slice(start, unit.tokens[to]?.start), tokens, start);
    if (!tree) return unit;
    try {
      const { roles, parentRoles } = this.reader.rolesOf(this.reader.read(tree, starts).roleIds);
      const skipped = new Array<string>(from).fill('');
      return { ...unit, roles: skipped.concat(roles), parentRoles: skipped.concat(parentRoles) };
    } finally {
      tree.delete();
    }
  }

  /** A row, whose one function has no name, is a member without its class. */
  private parseAgain(unit: CodeUnit): { tree: Tree | null; starts: number[] } {
    const { text, tokens, functions } = unit;
    const isRow = functions.length === 1 && functions[0].name === '';
    if (isRow) return this.parseMember(text.slice(tokens[0].start), tokens, tokens[0].start);
    const { tree, layout } = this.parseWhole(unit);
    return { tree, starts: layout.starts };
  }

  private parseMember(code: string, tokens: Token[], start: number): { tree: Tree | null; starts: number[] } {
    const wrapped = ({ text, starts }: Layout): { tree: Tree | null; starts: number[] } => ({
      tree: this.parse(`${MEMBER_WRAPPER}${text}\n}`),
      starts: starts.map((offset) => offset + MEMBER_WRAPPER.length),
    });
    const written = asWritten(code, tokens, -start);
    if (isTranslated(code, tokens)) return wrapped(rewritten(tokens));
    const first = wrapped(written);
    if (!first.tree?.rootNode.hasError) return first;
    const layout = rewritten(tokens);
    if (!layout.isRestructured) return first;
    // A parse that fails may void the trees before it.
    first.tree.delete();
    const second = wrapped(layout);
    if (second.tree?.rootNode.hasError === false) return second;
    second.tree?.delete();
    return wrapped(written);
  }

  private unitOf(file: LexedFile, { spans, roleIds = new Uint16Array(), warnings }: Outline): CodeUnit {
    return { ...file, functions: functionsOf(spans, file.tokens), ...this.reader.rolesOf(roleIds), warnings };
  }

  private outlineOf(file: LexedFile, withRoles: boolean): Outline {
    const { tokens } = file;
    if (tokens.length === 0) return { spans: [], warnings: ['the file is empty: it holds no code'] };
    const tooDeep = tooDeeplyOpened(tokens);
    if (tooDeep) {
      const warning = `more than ${MAX_OPEN_TYPE_ARGUMENTS} "<" are open at line ${tooDeep.line}: functions were found by their braces alone`;
      return { spans: guessedFunctions(tokens), warnings: [warning] };
    }
    const warningOf = (place: string): string =>
      `syntax error${place}: only what could be recovered was scored`;
    const { tree, layout, errorLine } = this.parseWhole(file);
    if (!tree) return { spans: guessedFunctions(tokens), warnings: [warningOf('')] };
    try {
      const { functions, statements, roleIds } = this.reader.read(tree, layout.starts);
      const { hasError } = tree.rootNode;
      return {
        spans: parsedFunctions(functions, statements, layout).concat(
          hasError ? guessedFunctions(tokens) : [],
        ),
        roleIds: withRoles ? roleIds : undefined,
        warnings: hasError ? [warningOf(` near line ${errorLine}`)] : [],
      };
    } finally {
      tree.delete();
    }
  }

  /** Error recovery goes by the file as it was written, unless that holds valid code that the grammar rejects. */
  private parseWhole({ text, tokens, comments }: LexedFile): Parsed {
    let soundUpTo = 0;
    if (comments.every(isClosed)) {
      // The grammar lets a string run over a line end, and would so miss one that an escape has cut short.
      const isCut = text.includes('\\u') && /\\u+000[ad]/i.test(text) && tokens.some(isBrokenLiteral);
      if (!isCut) {
        const layout = compacted(tokens, this.reserved);
        const tree = this.parse(layout.text);
        if (tree?.rootNode.hasError === false) return { tree, layout };
        tree?.delete();
      }
      const layout = rewritten(tokens);
      const tree = this.parse(layout.text);
      const needsRewriting = layout.isRestructured || isTranslated(text, tokens);
      if (tree?.rootNode.hasError === false) return { tree, layout };
      if (tree) soundUpTo = layout.lineAt(firstError(tree.rootNode).startIndex);
      if (needsRewriting) return { tree, layout, errorLine: soundUpTo };
      tree?.delete();
    }
    const tree = this.parse(text);
    const errorLine = tree ? Math.max(soundUpTo, firstError(tree.rootNode).startPosition.row + 1) : undefined;
    return { tree, layout: asWritten(text, tokens), errorLine };
  }
}
