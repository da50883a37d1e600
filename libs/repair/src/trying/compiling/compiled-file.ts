import { Failure, InputError } from '@faultline/errors';
import { splitLines } from '@faultline/java';
import type { LineEdit } from '../line-edit';
import { aloneOf, batchOf, copyOf, draftOf, type Splice, spliced, withoutMarks } from './drafts';
import type { CompileError, JavacReply, Member } from './javac-process';

type Ask = (action: 'outline' | 'analyse', source: string) => Promise<JavacReply>;

const COPIES_PER_BATCH = 100;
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
    const lacksLibrary = unresolved.some(({ offset }) => !this.memberAround(offset, offset));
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
    const changes = edits.map((edit) => this.spliceOf(edit));
    const groups = new Map<Member | undefined, Splice[]>();
    for (const change of changes) {
      const member = this.memberAround(change.from, change.to);
      groups.set(member, [...(groups.get(member) ?? []), change]);
    }
    const accepted = new Set<Splice>();
    for (const [member, group] of groups) {
      while (group.length > 0) {
        const some = group.splice(0, COPIES_PER_BATCH);
        const together = member && this.canCopy(member, some) && (await this.judgeTogether(member, some));
        for (const change of together || (await this.judgeEach(member, some))) accepted.add(change);
      }
    }
    return changes.map((change) => accepted.has(change));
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

  private memberAround(from: number, to: number): Member | undefined {
    return this.members.find(({ bodyStart, end }) => bodyStart < from && to < end);
  }

  /** In a copy, a constructor that calls itself would pass for one that calls another. */
  private canCopy(member: Member, changes: Splice[]): boolean {
    if (member.kind !== 'constructor') return member.kind === 'method';
    const firstStatementEnd = this.source.indexOf(';', member.bodyStart);
    return !changes.some(
      (change) =>
        change.from <= firstStatementEnd &&
        /\bthis\s*\(/.test(spliced(this.source, [change], member.bodyStart, member.end)),
    );
  }

  /** The changes that compile, or undefined if javac cannot take them at once. */
  private async judgeTogether(member: Member, changes: Splice[]): Promise<Splice[] | undefined> {
    const { source, members } = this;
    // A syntax error in one copy would spill into the next.
    const parsing: Splice[] = [];
    for (const change of changes) {
      const alone = await this.ask('outline', aloneOf(source, member, change));
      if (alone.errors.length === 0 && !alone.crash) parsing.push(change);
    }
    const copies = [[], ...parsing.map((change) => [change])].map((change, index) =>
      copyOf(source, member, index, change),
    );
    const batch = batchOf(source, members, member, copies);
    const { errors, crash } = await this.ask('analyse', batch.source);
    if (crash) return undefined;
    const [before, ...after] = batch.ranges.map(([from, to]) => {
      const firstLine = batch.source.slice(0, from).split('\n').length;
      return errors
        .filter(({ offset }) => from < offset && offset < to)
        .map((error) => ({ ...error, line: error.line - firstLine }));
    });
    return parsing.filter((_, index) => this.addsNoError(before, after[index]));
  }

  private async judgeEach(member: Member | undefined, changes: Splice[]): Promise<Splice[]> {
    const { source, members } = this;
    const analyse = (change: Splice[]): Promise<JavacReply> =>
      this.ask('analyse', member ? draftOf(source, members, member, change) : spliced(source, change));
    const before = member ? (await analyse([])).errors : this.errors;
    const accepted: Splice[] = [];
    for (const change of changes) {
      const { errors, crash } = await analyse([change]);
      if (!crash && this.addsNoError(before, errors)) accepted.push(change);
    }
    return accepted;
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
