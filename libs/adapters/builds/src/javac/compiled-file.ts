import { Failure, InputError } from '@faultline/errors';
import { splitLines } from '@faultline/java';
import type { LineEdit } from './line-edit';
import {
  aloneOf,
  batchOf,
  copyOf,
  draftOf,
  mentions,
  nameOf,
  type Splice,
  spliced,
  textOf,
  withoutMarks,
} from './drafts';
import type { CompileError, JavacReply, Member } from './javac-process';

type Ask = (action: 'outline' | 'analyse', source: string) => Promise<JavacReply>;

const COPIES_PER_BATCH = 100;
/** A copy overrides nothing, whatever its annotation says. */
const NO_OVERRIDE = 'compiler.err.method.does.not.override.superclass';
const UNRESOLVED = /^compiler\.err\.(cant\.resolve|doesnt\.exist)/;

/** javac numbers captured types and anonymous classes as it meets them. */
const wordingOf = ({ message }: CompileError): string => withoutMarks(message).replace(/[#$]\d+/g, '');

/** A file that javac has read, against which edits are judged. */
export class CompiledFile {
  private readonly lines: string[];
  private readonly lineStarts: number[] = [];
  /** Names that come from a library which is not on the class path. */
  private readonly missingNames: Set<string>;

  private constructor(
    private readonly ask: Ask,
    private readonly source: string,
    private readonly members: Member[],
    /** What javac finds before any edit, in the file and in the neighbours that it uses. */
    readonly errors: CompileError[],
  ) {
    this.lines = source.split('\n');
    let offset = 0;
    for (const line of this.lines) {
      this.lineStarts.push(offset);
      offset += line.length + 1;
    }
    const unresolved = errors.filter(({ code }) => UNRESOLVED.test(code));
    const lacksLibrary = unresolved.some(
      ({ offset }) => !members.some(({ bodyStart, end }) => bodyStart < offset && offset < end),
    );
    this.missingNames = new Set(lacksLibrary ? unresolved.map(wordingOf) : []);
  }

  static async read(ask: Ask, text: string): Promise<CompiledFile> {
    const source = splitLines(text.replace(/^\uFEFF/, '')).join('\n');
    const outline = await ask('outline', source);
    const { errors, crash } = await ask('analyse', source);
    if (crash) throw new Failure('internal', `javac failed on the unchanged file: ${crash.split('\n')[0]}`);
    // Where the file does not parse, the bounds of its members are guesses.
    return new CompiledFile(ask, source, outline.errors.length > 0 ? [] : outline.members, errors);
  }

  /** For each edit, made alone, whether it brings no error that the file did not have. */
  async accepts(edits: LineEdit[]): Promise<boolean[]> {
    const verdicts: boolean[] = [];
    for await (const verdict of this.verdictsOf(edits)) verdicts.push(verdict);
    return verdicts;
  }

  /** The same, one at a time: an edit that needs a pass of its own gets it only when its verdict is asked for. */
  async *verdictsOf(edits: LineEdit[]): AsyncGenerator<boolean> {
    const changes = edits.map((edit) => this.spliceOf(edit));
    const waiting = new Set(changes.filter((change) => this.canCopy(change)));
    const asCopy = new Map<Splice, boolean | undefined>();
    for (const change of changes) {
      const member = this.memberAround(change);
      if (member && waiting.has(change)) {
        const batch = [...waiting]
          .filter((each) => this.memberAround(each) === member)
          .slice(0, COPIES_PER_BATCH);
        const accepted = await this.judgeCopies(member, batch);
        for (const each of batch) {
          waiting.delete(each);
          asCopy.set(each, accepted?.includes(each));
        }
      }
      // A new signature that compiles as a copy may still break a caller.
      const isInBody = member !== undefined && change.from > member.bodyStart;
      if (asCopy.get(change) === false) yield false;
      else yield (asCopy.get(change) && isInBody) || (await this.judgeAlone(member, change));
    }
  }

  /** Narrowed to what differs, since a line can hold both a signature and a body. */
  private spliceOf({ line, text }: LineEdit): Splice {
    const old = this.lines[line - 1] as string | undefined;
    if (old === undefined) throw new InputError(`there is no line ${line}`);
    // An edit that changes nothing is placed at the line's last character, which is most often in a body.
    const most = Math.min(old.length, text.length) - Number(old === text);
    let [head, tail] = [0, 0];
    while (head < most && old[head] === text[head]) head++;
    while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const start = this.lineStarts[line - 1];
    return { from: start + head, to: start + old.length - tail, text: text.slice(head, text.length - tail) };
  }

  /** Only a method counts with its signature. */
  private memberAround({ from, to }: Splice): Member | undefined {
    return this.members.find(
      ({ kind, start, bodyStart, end }) => (kind === 'method' ? start <= from : bodyStart < from) && to < end,
    );
  }

  /** A copy that calls itself reaches the original instead, which matters for a constructor or a new signature. */
  private canCopy(change: Splice): boolean {
    const { source } = this;
    const member = this.memberAround(change);
    if (member?.kind === 'method')
      return change.from > member.bodyStart || !mentions(source, member, nameOf(textOf(source, member)));
    if (member?.kind !== 'constructor') return false;
    const isFirstStatement = change.from <= source.indexOf(';', member.bodyStart);
    return !isFirstStatement || !/\bthis\s*\(/.test(textOf(source, member, [change]));
  }

  /** The changes that compile, or undefined if javac cannot take them at once. */
  private async judgeCopies(member: Member, changes: Splice[]): Promise<Splice[] | undefined> {
    const { source, members } = this;
    // A syntax error in one copy would spill into the next.
    const parsing: Splice[] = [];
    for (const change of changes) {
      const alone = await this.ask('outline', aloneOf(textOf(source, member, [change]), member.kind));
      if (alone.errors.length === 0 && alone.members[0]?.kind === member.kind) parsing.push(change);
    }
    const copies = [[], ...parsing.map((change) => [change])].map((change, index) =>
      copyOf(textOf(source, member, change), member.kind, index),
    );
    const batch = batchOf(source, members, member, copies);
    const { errors, crash } = await this.ask('analyse', batch.source);
    if (crash) return undefined;
    const [before, ...after] = batch.ranges.map(([from, to]) => {
      const firstLine = batch.source.slice(0, from).split('\n').length;
      return errors
        .filter(({ offset, code }) => from < offset && offset < to && code !== NO_OVERRIDE)
        .map((error) => ({ ...error, line: error.line - firstLine }));
    });
    return parsing.filter((_, index) => this.addsNoError(before, after[index]));
  }

  private async judgeAlone(member: Member | undefined, change: Splice): Promise<boolean> {
    const { source, members } = this;
    const draft = member ? draftOf(source, members, member, change) : spliced(source, [change]);
    const { errors, crash } = await this.ask('analyse', draft);
    return !crash && this.addsNoError(this.errors, errors);
  }

  /** Errors are matched by line and wording, and not by column, which an edit shifts. */
  private addsNoError(before: CompileError[], after: CompileError[]): boolean {
    const keyOf = (error: CompileError): string => `${error.line} ${wordingOf(error)}`;
    const unmatched = before.map(keyOf);
    return after.every((error) => {
      const index = unmatched.indexOf(keyOf(error));
      if (index >= 0) unmatched.splice(index, 1);
      // A neighbour that only the candidate uses may have errors of its own.
      return index >= 0 || error.line === 0 || this.missingNames.has(wordingOf(error));
    });
  }
}
