import {
  Declarations,
  endOf,
  gapChecker,
  isName,
  type JavaParser,
  lex,
  skeletonOf,
  type TokenSpan,
} from '@faultline/java';
import type { TokenEdit } from '@faultline/scoring';
import { remembered } from './shapes';
import type { Site } from './site';

type Check = (code: string) => boolean;

/** From the `;` or brace before the line to that at its end or after it. */
function statementOf({ file: { texts }, inFile }: Site): TokenSpan {
  const isEdge = (at: number): boolean => /^[;{}]?$/.test(texts[at] ?? '');
  let { from, to } = inFile;
  while (!isEdge(from - 1)) from--;
  while (!isEdge(to - 1)) to++;
  return { from, to };
}

/** The checks that cost too much to make of every candidate. */
export class Validity {
  /** Whether the line parses as it stands. */
  readonly wasSound: boolean;
  private readonly parses: Check;
  private readonly declarations: Declarations;
  private readonly membersAfter = remembered((key) => this.declarations.membersAfter(key.split('\0')));
  /** The characters of the line before its first token, and after its last. */
  private readonly margins: [number, number];

  constructor(
    private readonly site: Site,
    parser: JavaParser,
  ) {
    const { unit, inFile, characters } = site;
    const { text, tokens } = unit;
    const [start, end] = [tokens[inFile.from].start, endOf(tokens[inFile.to - 1])];
    const { texts } = site.file;
    const checkerOf = ({ from, to }: TokenSpan, isFinished: boolean): Check =>
      gapChecker(
        { accepts: (all) => parser.accepts(all, isFinished) },
        `${skeletonOf(texts.slice(from, inFile.from), site.line[0]).join(' ')}\n`,
        `\n${skeletonOf(texts.slice(inFile.to, to)).join(' ')}`,
      );
    const whole = { from: 0, to: texts.length };
    // A snippet that breaks off cannot be held to the rules for finished code, nor a line to a fault beyond its statement.
    const ways = [
      [whole, true],
      [whole, false],
      [statementOf(site), true],
    ] as const;
    const sound = ways.find(([span, isFinished]) => checkerOf(span, isFinished)(text.slice(start, end)));
    this.wasSound = sound !== undefined;
    this.parses = checkerOf(sound?.[0] ?? whole, sound?.[1] ?? true);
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

  private namesOnlyMembers(tokens: string[], from: number): boolean {
    return tokens.every((_, at) => at < from || tokens[at - 1] !== '.' || this.canFollowDot(tokens, at));
  }

  /** A type that the file defines has only its members, and no variable has what only types have. */
  private canFollowDot(tokens: string[], at: number): boolean {
    const [receiver = '', text] = [tokens[at - 2], tokens[at]];
    const needsType = /^(?:class|this|super)$/.test(text);
    // A variable may share its name with a type, which then starts with a capital.
    if (needsType && !/^\p{Lu}/u.test(receiver) && this.site.scope.declarationOf(receiver, false))
      return false;
    const isMember = isName(text) || needsType || text === 'new';
    return !isMember || this.membersAfter(tokens.slice(0, at).join('\0'))?.has(text) !== false;
  }
}
