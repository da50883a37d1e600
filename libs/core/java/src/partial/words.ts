import type { Token } from '../lexer';

export const setOf = (words: string): ReadonlySet<string> => new Set(words.split(' '));

const PRIMITIVES = setOf('boolean byte char double float int long short void');
const IN_TYPE_ARGUMENTS = setOf(', . ? & @ [ ] extends super');
/** Keeps the time linear where many `<` never close. */
const MAX_TYPE_ARGUMENT_WORDS = 200;
const OPENER_OF = new Map([
  [')', '('],
  [']', '['],
  ['}', '{'],
]);

interface TypeName {
  /** The parts of a qualified name. Empty for an array or a primitive. */
  path: string[];
  end: number;
}

/** Token texts with their brackets matched. A bracket that is left open closes at the end. */
export class Words {
  /** For each word, the bracket that is open around it, or -1. A closer has its own opener. */
  readonly openers: number[] = [];
  readonly closers: number[];
  /** The brackets that are still open at the end, outermost first. */
  readonly open: number[] = [];

  constructor(
    readonly texts: string[],
    private readonly names: boolean[],
  ) {
    const { open } = this;
    this.closers = new Array<number>(texts.length).fill(texts.length);
    texts.forEach((text, index) => {
      if (text === '}' || text === ';') this.abandonParentheses(index);
      const opener = open.at(-1) ?? -1;
      this.openers.push(opener);
      if (text === '(' || text === '[' || text === '{') open.push(index);
      else if (opener >= 0 && OPENER_OF.get(text) === texts[opener]) {
        this.closers[opener] = index;
        open.pop();
      }
    });
  }

  private abandonParentheses(index: number): void {
    for (let top = this.open.at(-1); top !== undefined && this.text(top) !== '{'; top = this.open.at(-1)) {
      if (this.text(index) === ';' && /^(?:for|try)$/.test(this.text(top - 1))) return;
      this.closers[top] = index - 1;
      this.open.pop();
    }
  }

  text(index: number): string {
    return this.texts[index] ?? '';
  }

  isName(index: number): boolean {
    return this.names[index] ?? false;
  }

  /** The next word, past all that a bracket at `index` holds. */
  next(index: number): number {
    const text = this.text(index);
    return (text === '(' || text === '[' || text === '{' ? this.closers[index] : index) + 1;
  }

  /** `from` itself, if no type arguments start there. */
  afterTypeArguments(from: number): number {
    if (this.text(from) !== '<') return from;
    for (let at = from, depth = 0; at < from + MAX_TYPE_ARGUMENT_WORDS; at++) {
      const text = this.text(at);
      if (text === '<') depth++;
      else if (/^>+$/.test(text)) depth -= text.length;
      else if (!this.isName(at) && !IN_TYPE_ARGUMENTS.has(text) && !PRIMITIVES.has(text)) break;
      if (depth <= 0) return at + 1;
    }
    return from;
  }

  typeAt(from: number): TypeName | undefined {
    let [path, end]: [string[], number] = [[], from + 1];
    if (this.isName(from)) {
      end = from - 1;
      do {
        path.push(this.text(end + 1));
        end = this.afterTypeArguments(end + 2);
      } while (this.text(end) === '.' && this.isName(end + 1));
    } else if (!PRIMITIVES.has(this.text(from))) return undefined;
    for (; this.text(end) === '...' || (this.text(end) === '[' && this.text(end + 1) === ']'); path = [])
      end = this.next(end);
    return { path, end };
  }

  /** The type in `new T(`, given the place of its parenthesis. */
  createdAt(parenthesis: number): string[] | undefined {
    for (let at = parenthesis - 1; at >= Math.max(0, parenthesis - MAX_TYPE_ARGUMENT_WORDS); at--) {
      if (/^[(){};]$/.test(this.text(at))) break;
      if (this.text(at) !== 'new') continue;
      const type = this.typeAt(at + 1);
      if (type?.end !== parenthesis) break;
      // `outer.new Inner()` looks its name up elsewhere.
      return this.text(at - 1) === '.' ? [] : type.path;
    }
    return undefined;
  }
}

export const wordsOf = (tokens: Pick<Token, 'kind' | 'text'>[]): Words =>
  new Words(
    tokens.map(({ text }) => text),
    tokens.map(({ kind }) => kind === 'identifier'),
  );

export const braceBalance = (tokens: Pick<Token, 'text'>[]): number =>
  tokens.reduce((sum, { text }) => sum + Number(text === '{') - Number(text === '}'), 0);

/** Where the member that holds `place` starts, in the type whose brace is at `body`. */
export function memberStart(words: Words, body: number, place: number): number {
  let [start, isAssigned] = [body + 1, false];
  for (let at = start; at < place && words.next(at) <= place; at = words.next(at)) {
    const text = words.text(at);
    isAssigned ||= text === '=';
    if (text === ';' || (text === '{' && !isAssigned)) [start, isAssigned] = [words.next(at), false];
  }
  return start;
}
