import { Declarations, endOf, gapChecker, type JavaParser, lex } from '@faultline/java';
import type { TokenEdit } from '@faultline/scoring';
import { isName } from './shapes';
import type { Site } from './site';

/** The checks that cost too much to make of every candidate. */
export class Validity {
  /** Whether the function parses as it stands. */
  readonly wasSound: boolean;
  private readonly parses: (code: string) => boolean;
  private readonly declarations: Declarations;
  /** The characters of the line before its first token, and after its last. */
  private readonly margins: [number, number];

  constructor(
    private readonly site: Site,
    parser: JavaParser,
  ) {
    const { unit, inFile, characters } = site;
    const { text, tokens } = unit;
    const [start, end] = [tokens[inFile.from].start, endOf(tokens[inFile.to - 1])];
    const checkerOf = (isFinished: boolean): ((code: string) => boolean) =>
      gapChecker(
        { accepts: (all) => parser.accepts(all, isFinished) },
        text.slice(0, start),
        text.slice(end),
      );
    const strict = checkerOf(true);
    // A snippet that breaks off cannot be held to the rules for finished code.
    const isSnippet = !strict(text.slice(start, end)) && checkerOf(false)(text.slice(start, end));
    this.parses = isSnippet ? checkerOf(false) : strict;
    this.wasSound = this.parses(text.slice(start, end));
    this.margins = [start - characters.from, characters.to - end];
    this.declarations = new Declarations(tokens.slice(0, inFile.from), tokens.slice(inFile.to));
  }

  /** `line` is the edit, laid out. */
  accepts(edit: TokenEdit, line: string): boolean {
    const code = line.slice(this.margins[0], line.length - this.margins[1]);
    const tokens = this.site.edited(edit);
    // Side by side, tokens can read as others: `>` and `>`, or `/` and `*`.
    const readsAsMeant = lex(code).length === tokens.length;
    return readsAsMeant && this.namesOnlyMembers(tokens, edit.from) && this.parses(code);
  }

  /** After a dot on a type that the file defines. */
  private namesOnlyMembers(tokens: string[], from: number): boolean {
    return tokens.every(
      (text, at) =>
        at < from ||
        tokens[at - 1] !== '.' ||
        !isName(text) ||
        this.declarations.membersAfter(tokens.slice(0, at))?.has(text) !== false,
    );
  }
}
