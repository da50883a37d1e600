import { setImmediate as pause } from 'node:timers/promises';
import type { Investigation, RankedLine } from '@faultline/locate';
import { keyOfEdits } from './candidate';
import { cluesOf } from './proposals/clues';
import { proposeFromAssertions } from './proposals/from-assertions';
import { proposeOneLine } from './proposals/one-line';
import type { Clues, FixPlace, ParsedFile, Proposal } from './proposals/proposal';
import { proposeStatements } from './proposals/statements';
import { TypedNames } from './proposals/typed-names';
import type { FixContext } from './request';

const MAX_OTHER_FILES = 12;

/** What several kinds propose is likelier for it, and goes by the kind that believes in it most. */
function merged(proposals: Proposal[]): Proposal[] {
  const byKey = new Map<string, Proposal>();
  for (const proposal of proposals.sort((a, b) => b.chance - a.chance)) {
    const key = keyOfEdits(proposal.edits);
    const known = byKey.get(key);
    byKey.set(
      key,
      known
        ? { ...known, chance: known.chance + proposal.chance, deletes: known.deletes || proposal.deletes }
        : proposal,
    );
  }
  return [...byKey.values()];
}

/** Every kind of proposal for a suspect line. */
export class Proposer {
  private readonly clues: Clues;
  private readonly files: ParsedFile[];
  private readonly warnings: Set<string>;
  private readonly names: Promise<TypedNames>;

  constructor(
    { failing, lines, red }: Investigation,
    private readonly context: FixContext,
  ) {
    this.warnings = red.warnings;
    this.names = TypedNames.open(red.build, context.signal, context.cacheFolder);
    this.clues = cluesOf(failing);
    this.files = [...new Set(lines.map(({ suspect }) => suspect.file))];
  }

  async propose({ suspect: { file, line } }: RankedLine): Promise<Proposal[]> {
    const others = this.files.filter((each) => each !== file).slice(0, MAX_OTHER_FILES);
    const place: FixPlace = { file, line, clues: this.clues, others };
    const names = await this.names;
    // javac works while this thread does.
    const [typed, oneLine] = await Promise.all([
      names.propose(place),
      pause().then(() => proposeOneLine(place, this.context.suggest)),
    ]);
    for (const problem of names.problems)
      this.warnings.add(`names from other files are not tried: ${problem}`);
    return merged([...proposeFromAssertions(place), ...oneLine, ...typed, ...proposeStatements(place)]);
  }

  async close(): Promise<void> {
    await (await this.names).close();
  }
}
