import type { Predictors } from './next-token';
import type { Direction, Reading } from './reader';
import { highestOf, isOneToken } from './whole-tokens';

/** The tokens `from`..`to` of a line, replaced. */
export interface TokenEdit {
  from: number;
  to: number;
  inserted: string[];
}

/** The network, as it reads up to one gap. */
interface Branch {
  from: number;
  tokens: string[];
  /** Of a token that is not yet whole. */
  pieces: number[];
  logChance: number;
  read: () => Reading;
}

const PIECES_OF_CONTEXT = 48;
/** A long literal would take most of the time, and tell little. */
const PIECES_OF_TOKEN = 6;
const END_CHARACTERS = 100;
const TOKENS_BEYOND: Record<Direction, number> = { forwards: 3, backwards: 2 };
const SEARCH = { steps: 90, branches: 5, tokens: 6, gap: 8, rejoins: 0.03 };

/** One line and its surroundings, read once, so that each change to it costs only a few steps of the network. */
export class LineReading {
  /** After so many of the line's tokens, in the order of reading. */
  private readonly readings: Partial<Record<Direction, Reading[]>> = {};

  constructor(
    private readonly predictors: Predictors,
    private readonly before: string[],
    private readonly line: string[],
    private readonly after: string[],
  ) {}

  /** The log of the chance that a token which starts like this one follows the line's first `count`. */
  logChanceOfStart(count: number, token: string): number {
    const chances = this.predictors.reader.chancesAt(this.readingsOf('forwards')[count], 'forwards');
    return Math.log(chances[this.piecesOf(token, 'forwards')[0]] + 1e-12);
  }

  /** The log of the chance of what is inserted, and of the few tokens that come next in this direction. */
  logChancesOf({ from, to, inserted }: TokenEdit, direction: Direction): [own: number, beyond: number] {
    const { before, line, after, predictors } = this;
    const isForwards = direction === 'forwards';
    const beyond = isForwards ? [...line.slice(to), ...after] : [...before, ...line.slice(0, from)].reverse();
    let last = this.readingsOf(direction)[isForwards ? from : line.length - to];
    let pending: number | undefined;
    const logChanceOf = (tokens: string[]): number => {
      let total = 0;
      for (const piece of tokens.flatMap((token) => this.piecesOf(token, direction))) {
        if (pending !== undefined) last = predictors.reader.after(last, pending, direction);
        total += Math.log(predictors.reader.chancesAt(last, direction)[piece] + 1e-12);
        pending = piece;
      }
      return total;
    };
    return [
      logChanceOf(isForwards ? inserted : inserted.toReversed()),
      logChanceOf(beyond.slice(0, TOKENS_BEYOND[direction])),
    ];
  }

  /** Opens a gap at every token, and spends a fixed effort on whichever other fillings are likeliest. */
  *fillings(): Generator<TokenEdit & { logChance: number }> {
    const { reader, encoder } = this.predictors;
    const readings = this.readingsOf('forwards');
    const open: Branch[] = [];
    const grow = (branch: Omit<Branch, 'read'>, reading: Reading): void => {
      const chances = reader.chancesAt(reading, 'forwards');
      for (const piece of highestOf(chances, SEARCH.branches)) {
        const pieces = [...branch.pieces, piece];
        const token = encoder.pieces.endsToken(piece) ? encoder.pieces.textOf(pieces) : undefined;
        const isWritten = branch.tokens.length === 0 && token === this.line[branch.from];
        if (token !== undefined && (isWritten || !isOneToken(token))) continue;
        open.push({
          from: branch.from,
          ...(token ? { tokens: [...branch.tokens, token], pieces: [] } : { tokens: branch.tokens, pieces }),
          logChance: branch.logChance + Math.log(chances[piece]),
          read: () => reader.after(reading, piece, 'forwards'),
        });
      }
    };
    this.line.forEach((_, from) => grow({ from, tokens: [], pieces: [], logChance: 0 }, readings[from]));
    for (let step = 0; step < SEARCH.steps && open.length > 0; step++) {
      const [best] = highestOf(
        open.map(({ logChance }) => logChance),
        1,
      );
      const [branch] = open.splice(best, 1);
      const reading = branch.read();
      if (branch.pieces.length === 0) yield* this.rejoin(branch, reader.chancesAt(reading, 'forwards'));
      if (branch.tokens.length < SEARCH.tokens && !/^[;{}]$/.test(branch.tokens.at(-1) ?? ''))
        grow(branch, reading);
    }
  }

  /** A gap ends wherever the rest of the line follows well. */
  private *rejoin(
    { from, tokens, logChance }: Branch,
    chances: Float32Array,
  ): Generator<TokenEdit & { logChance: number }> {
    for (let to = from; to <= Math.min(this.line.length, from + SEARCH.gap); to++) {
      const next = this.line[to] ?? this.after[0];
      const chance = next === undefined ? 0 : chances[this.piecesOf(next, 'forwards')[0]];
      if (chance > SEARCH.rejoins)
        yield { from, to, inserted: tokens, logChance: logChance + Math.log(chance) };
    }
  }

  private piecesOf(token: string, direction: Direction): number[] {
    const isLong = token.length > 2 * END_CHARACTERS;
    const ends = isLong ? token.slice(0, END_CHARACTERS) + token.slice(-END_CHARACTERS) : token;
    const all = this.predictors.encoder.pieces.idsOf(ends);
    const kept =
      all.length > PIECES_OF_TOKEN ? [...all.slice(0, PIECES_OF_TOKEN - 2), ...all.slice(-2)] : all;
    return direction === 'forwards' ? kept : kept.toReversed();
  }

  private readingsOf(direction: Direction): Reading[] {
    const known = this.readings[direction];
    if (known) return known;
    const { reader } = this.predictors;
    const [context, line] =
      direction === 'forwards' ? [this.before, this.line] : [this.after.toReversed(), this.line.toReversed()];
    const pieces = context.flatMap((token) => this.piecesOf(token, direction)).slice(-PIECES_OF_CONTEXT);
    const readings = [reader.start(pieces, direction)];
    for (const [count, token] of line.entries()) {
      const read = (last: Reading, piece: number): Reading => reader.after(last, piece, direction);
      readings.push(this.piecesOf(token, direction).reduce(read, readings[count]));
    }
    return (this.readings[direction] = readings);
  }
}
