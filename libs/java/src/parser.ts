import { createRequire } from 'node:module';
import { Language, type Node, Parser, type Tree } from 'web-tree-sitter';
import { type CodeUnit, groupLines, splitLines } from './code-unit';
import { findFunctions } from './functions';
import { lex, type Token } from './lexer';
import { RoleFinder } from './roles';

export interface RowFragments {
  contextBefore: string;
  instance: string;
  contextAfter: string;
}

const ROW_WRAPPER = 'class Row {\n';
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
    JavaParser.shared ??= Parser.init().then(async () => {
      const grammar = createRequire(import.meta.url).resolve('tree-sitter-java/tree-sitter-java.wasm');
      return new JavaParser(await Language.load(grammar));
    });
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
    const tree = this.parse(text);
    try {
      unit.functions = findFunctions(tree?.rootNode ?? null, tokens);
      if (tree?.rootNode.hasError !== false) {
        const place = tree ? ` near line ${firstErrorLine(tree.rootNode)}` : '';
        unit.warnings.push(`syntax error${place}: only what could be recovered was scored`);
      }
      return tree && withRoles ? { ...unit, ...this.roleFinder.find(tree, tokens, 0) } : unit;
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
    const tree = withRoles ? this.parse(`${ROW_WRAPPER}${text}\n}`) : null;
    if (!tree) return unit;
    try {
      return { ...unit, ...this.roleFinder.find(tree, unit.tokens, ROW_WRAPPER.length) };
    } finally {
      tree.delete();
    }
  }

  private parse(text: string): Tree | null {
    let budget = text.length / CHARACTERS_PER_PROGRESS_CALL + SPARE_PROGRESS_CALLS;
    const tree = this.parser.parse(text, null, { progressCallback: () => --budget < 0 });
    if (!tree) this.parser.reset();
    return tree;
  }
}
