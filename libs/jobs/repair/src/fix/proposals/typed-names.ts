import { type AlternativeKind, type Build, JavaNames } from '@faultline/builds';
import { kindOf, messageOf } from '@faultline/errors';
import { replacingLine } from '@faultline/findings';
import { weighAlternatives } from '../../candidates/typed-lines';
import type { FixPlace, ParsedFile, Proposal } from './proposal';

const MOST_PER_LINE = 150;
/** Few lines offer every kind, so that a line's chances add up to about 0.05. */
const CHANCE_OF_ALL_KINDS = 0.15;
const ORIGINS: Record<AlternativeKind, string> = {
  variable: 'other variable',
  value: 'variable for a value',
  getter: 'call for a value',
  constant: 'other constant',
  field: 'other field',
  method: 'other method',
  'argument more': 'added argument',
  'argument fewer': 'dropped argument',
  'chained call': 'added call',
  helper: 'wrapped in a call',
  class: 'other class',
};

/** Proposes the names and calls that javac says fit a line. Paths are absolute, or start at the build's root. */
export class TypedNames {
  /** Why javac gave nothing for some line, each reason once. */
  readonly problems = new Set<string>();
  private readonly counts = new WeakMap<ParsedFile, Map<string, number>>();

  private constructor(private readonly names: JavaNames) {}

  /** javac starts with the first line that is asked for. */
  static async open(build: Build, signal?: AbortSignal, cacheFolder?: string): Promise<TypedNames> {
    signal?.throwIfAborted();
    return new TypedNames(new JavaNames(build, { signal, cacheFolder }));
  }

  /** Best first. */
  async propose({ file, line, clues, others }: FixPlace): Promise<Proposal[]> {
    const { lines, path } = file;
    const typed = await this.names.atLine(path, lines.join('\n'), line).catch((error: unknown) => {
      if (kindOf(error) !== 'unavailable') throw error;
      this.problems.add(messageOf(error));
    });
    const candidates = weighAlternatives(typed?.alternatives ?? [], {
      lines,
      line,
      usesElsewhere: (name) => others.reduce((sum, other) => sum + (this.countsOf(other).get(name) ?? 0), 0),
      wanted: [
        ...clues.expectedExceptions,
        ...clues.thrownExceptions.filter(() => /\bcatch\b/.test(lines[line - 1])),
        ...clues.expectedValues.map((value) => value.replace(/^"|"$/g, '')),
      ],
    });
    return candidates.slice(0, MOST_PER_LINE).map(({ text, kind, share }) => ({
      edits: [replacingLine({ line, text })],
      origin: ORIGINS[kind],
      chance: CHANCE_OF_ALL_KINDS * share,
    }));
  }

  close(): Promise<void> {
    return this.names.close();
  }

  private countsOf(file: ParsedFile): Map<string, number> {
    let counts = this.counts.get(file);
    if (!counts) {
      this.counts.set(file, (counts = new Map<string, number>()));
      for (const { text } of file.unit.tokens) counts.set(text, (counts.get(text) ?? 0) + 1);
    }
    return counts;
  }
}
