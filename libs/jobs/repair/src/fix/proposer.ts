import type { Investigation, RankedLine } from '@faultline/locate';
import { cluesOf } from './proposals/clues';
import { proposeFromAssertions } from './proposals/from-assertions';
import { proposeOneLine } from './proposals/one-line';
import type { Clues, FixPlace, ParsedFile, Proposal } from './proposals/proposal';
import { proposeStatements } from './proposals/statements';
import type { FixContext } from './request';

const MAX_OTHER_FILES = 12;

/** Every kind of proposal for a suspect line. */
export class Proposer {
  private readonly clues: Clues;
  private readonly files: ParsedFile[];

  constructor(
    { failing, lines }: Investigation,
    private readonly context: FixContext,
  ) {
    this.clues = cluesOf(failing);
    this.files = [...new Set(lines.map(({ suspect }) => suspect.file))];
  }

  async propose({ suspect: { file, line } }: RankedLine): Promise<Proposal[]> {
    const others = this.files.filter((each) => each !== file).slice(0, MAX_OTHER_FILES);
    const place: FixPlace = { file, line, clues: this.clues, others };
    const oneLine = await proposeOneLine(place, this.context.suggest);
    return [...proposeFromAssertions(place), ...oneLine, ...proposeStatements(place)];
  }

  async close(): Promise<void> {}
}
