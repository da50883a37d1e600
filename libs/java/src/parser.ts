import { type Language, type Node, Parser, type Tree } from 'web-tree-sitter';
import { type CodeFunction, type CodeLine, type CodeUnit, groupLines, splitLines } from './code-unit';
import { findFunctions } from './functions';
import { loadGrammar } from './grammar';
import { asWritten, compacted } from './layout';
import { lex, type Token } from './lexer';
import { RoleFinder } from './roles';

interface RowFragments {
  contextBefore: string;
  instance: string;
  contextAfter: string;
}

const MEMBER_WRAPPER = 'class Wrapper {\n';
/** Error recovery can take far longer than parsing. The budget counts work, not time, so results repeat. */
const CHARACTERS_PER_PROGRESS_CALL = 5;
const SPARE_PROGRESS_CALLS = 2_000;

/** Line endings and a byte-order mark must not change what is found. */
function normalise(text: string): string {
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}

function firstErrorLine(root: Node): number {
  let node = root;
  for (let inner: Node | undefined = root; inner; inner = node.children.find((child) => child.hasError))
    node = inner;
  return node.startPosition.row + 1;
}

const isClosed = ({ text }: Token): boolean => text[1] === '/' || text.includes('*/', 2);

function lexWithComments(text: string): Pick<CodeUnit, 'tokens' | 'comments'> {
  const [tokens, comments]: Token[][] = [[], []];
  for (const token of lex(text, true)) (token.kind === 'comment' ? comments : tokens).push(token);
  return { tokens, comments };
}

/** Turns files and rows into code units. Roles cost about as much as parsing, so callers ask for them. */
export class JavaParser {
  private static shared?: Promise<JavaParser>;
  private readonly parser = new Parser();
  private readonly roleFinder: RoleFinder;

  private constructor(language: Language) {
    this.parser.setLanguage(language);
    this.roleFinder = new RoleFinder(language);
  }

  static load(): Promise<JavaParser> {
    JavaParser.shared ??= loadGrammar().then((language) => new JavaParser(language));
    return JavaParser.shared;
  }

  parseFile(source: string, withRoles = false): CodeUnit {
    const text = normalise(source);
    const { tokens, comments } = lexWithComments(text);
    const unit: CodeUnit = {
      text,
      tokens,
      comments,
      functions: [],
      roles: [],
      parentRoles: [],
      warnings: [],
    };
    if (tokens.length === 0) return { ...unit, warnings: ['the file is empty: it holds no code'] };
    const { tree, starts } = this.parseWhole(unit);
    try {
      unit.functions = findFunctions(tree?.rootNode ?? null, tokens, starts);
      if (tree?.rootNode.hasError !== false) {
        const place = tree ? ` near line ${firstErrorLine(tree.rootNode)}` : '';
        unit.warnings.push(`syntax error${place}: only what could be recovered was scored`);
      }
      return tree && withRoles ? { ...unit, ...this.roleFinder.find(tree, tokens, starts) } : unit;
    } finally {
      tree?.delete();
    }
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
    const text = normalise(source);
    const { tokens, comments } = lexWithComments(text);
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
    const start = tokens[0]?.start ?? 0;
    const member = `${MEMBER_WRAPPER}${unit.text.slice(start, unit.tokens[to]?.start)}\n}`;
    const { text, starts } = asWritten(member, tokens, MEMBER_WRAPPER.length - start);
    const tree = this.parse(text);
    if (!tree) return unit;
    try {
      const { roles, parentRoles } = this.roleFinder.find(tree, tokens, starts);
      const skipped = new Array<string>(from).fill('');
      return { ...unit, roles: skipped.concat(roles), parentRoles: skipped.concat(parentRoles) };
    } finally {
      tree.delete();
    }
  }

  /** Error recovery goes by the file as it was written, and so do the places that warnings name. */
  private parseWhole({ text, tokens, comments }: CodeUnit): { tree: Tree | null; starts: number[] } {
    if (comments.every(isClosed)) {
      const layout = compacted(tokens);
      const tree = this.parse(layout.text);
      if (tree?.rootNode.hasError === false) return { tree, starts: layout.starts };
      tree?.delete();
    }
    return { tree: this.parse(text), starts: asWritten(text, tokens).starts };
  }

  private parse(text: string): Tree | null {
    let budget = text.length / CHARACTERS_PER_PROGRESS_CALL + SPARE_PROGRESS_CALLS;
    const tree = this.parser.parse(text, null, { progressCallback: () => --budget < 0 });
    if (!tree) this.parser.reset();
    return tree;
  }
}
