import type { Token } from '../lexer';
import { isName } from '../token-kinds';
import { Hierarchy, outermostOwner, typesAround } from '../structure/hierarchy';
import type { TypeOutline } from '../structure/model';
import { readTypes } from './read-types';
import { Receivers } from './receivers';
import { braceBalance, memberStart, wordsOf } from './words';

type Word = Pick<Token, 'kind' | 'text'>;

const wordOf = (text: string): Word => ({ text, kind: isName(text) ? 'identifier' : 'other' });

/** The file's types as seen from one place. */
class View {
  private readonly hierarchy: Hierarchy;
  private readonly around: TypeOutline[];
  private readonly place: number;
  /** The member that holds the place, up to there: all that can declare a local. */
  private readonly member: Word[];

  constructor(before: Word[], after: Word[]) {
    // The gap may open blocks that the rest closes. The semicolon keeps the two sides from reading as one.
    const unopened = Math.max(0, -braceBalance(before) - braceBalance(after));
    const gap = [';', ...'{'.repeat(unopened)].map(wordOf);
    const isInList = /^[,)]$/.test(after[0]?.text ?? '') || before.at(-1)?.text === ',';
    const words = wordsOf(before.concat(isInList ? gap.slice(1) : gap, after));
    const file = readTypes(words);
    const place = (this.place = before.length);
    this.hierarchy = new Hierarchy(file);
    this.around = typesAround(file, place);
    const owner = outermostOwner(this.around);
    this.member = before.slice(owner ? memberStart(words, owner.open, place) : 0);
  }

  membersAfter(added: Word[]): ReadonlySet<string> | undefined {
    const { hierarchy, around, place, member } = this;
    const words = wordsOf(member.concat(added));
    const receivers = new Receivers(hierarchy, around, words, place - member.length, place);
    const receiver = receivers.endingAt(words.texts.length - 2);
    const names = receiver && hierarchy.namesOf(receiver.type, receiver.isStatic);
    if (!names) return undefined;
    const { type, isStatic } = receiver;
    if (!isStatic) return type.nested.length > 0 ? names.add('new') : names;
    if (around.includes(type)) return names.add('this').add('super');
    const isDirectInterface = around[0]?.interfaces.some((path) => path.at(-1) === type.name);
    return isDirectInterface ? names.add('super') : names;
  }
}

/** What a file declares. `before` and `after` are its tokens around a place; `after` may be empty, and braces may be left open. */
export class Declarations {
  private readonly views = new Map<string, View>();

  constructor(
    private readonly before: Token[],
    private readonly after: Token[],
  ) {}

  /**
   * If `before`, followed by the token texts `added`, ends in a dot whose receiver has a type that the file
   * defines: the names that may follow. Undefined otherwise, and whenever that cannot be known for sure.
   */
  membersAfter(added: string[]): ReadonlySet<string> | undefined {
    if ((added.at(-1) ?? this.before.at(-1)?.text) !== '.') return undefined;
    // Only a brace can enter or leave a type, so the file is read once for all that follows the last one.
    const settled = added.slice(0, added.findLastIndex((text) => text === '{' || text === '}') + 1);
    const key = settled.join(' ');
    const view = this.views.get(key) ?? new View([...this.before, ...settled.map(wordOf)], this.after);
    this.views.set(key, view);
    return view.membersAfter(added.slice(settled.length).map(wordOf));
  }
}
