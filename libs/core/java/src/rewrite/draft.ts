import type { Token } from '../lexer';

/** Tokens, and what the grammar is to read in place of each. An empty stand-in hides its token. */
export class Draft {
  readonly standIns: string[];
  /** Code that was hidden where it stood, to be checked after the file's end, and the token it began at. */
  readonly moved: { text: string; from: number }[] = [];
  private readonly closers: Int32Array;

  constructor(readonly tokens: Token[]) {
    this.standIns = tokens.map(({ text }) => text);
    this.closers = new Int32Array(tokens.length).fill(tokens.length);
    const open: number[] = [];
    tokens.forEach(({ text }, index) => {
      if (text === '(' || text === '{') open.push(index);
      else if ((text === ')' || text === '}') && open.length > 0) this.closers[open.pop() ?? 0] = index;
    });
  }

  text(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  isName(index: number): boolean {
    return this.tokens[index]?.kind === 'identifier';
  }

  /** Of a round or curly bracket. One that is never closed ends with the tokens. */
  closerOf(index: number): number {
    return this.closers[index] ?? this.tokens.length;
  }

  /** The index after a name such as `a.b.c`. */
  afterName(from: number): number {
    let at = from + 1;
    while (this.text(at) === '.' && this.isName(at + 1)) at += 2;
    return at;
  }

  /** The index after the annotations that start here, if any do. */
  afterAnnotations(from: number): number {
    let at = from;
    while (this.text(at) === '@' && this.isName(at + 1)) {
      at = this.afterName(at + 1);
      if (this.text(at) === '(') at = this.closerOf(at) + 1;
    }
    return at;
  }

  hide(from: number, to: number): void {
    this.standIns.fill('', from, to);
  }

  /** Hides annotations or other modifiers, without hiding the errors in them. */
  moveModifiers(from: number, to: number): void {
    if (from >= to || this.standIns[from] === '') return;
    this.moved.push({ text: `${this.standIns.slice(from, to).join(' ')} class Z {}`, from });
    this.hide(from, to);
  }

  surround(first: number, last: number, before: string, after: string): void {
    if (last >= this.tokens.length) return;
    this.standIns[first] = `${before} ${this.standIns[first]}`;
    this.standIns[last] += ` ${after}`;
  }
}
