import type { DataConfig } from '@faultline/config';
import type { CodeFunction, CodeUnit, Token } from '@faultline/java';
import type { Encoder, EncoderShape, SourceSegment } from '../encoder';
import { Vocabulary } from '../vocabulary';
import { showPiece } from './byte-pairs';
import { commentFinder } from './comments';
import { contextFinder } from './context';
import { cutAround } from './cut';
import { createSpeller, type Spelling } from './spelling';

export const START_ID = 2;
const END_ID = 3;
const FIRST_WORD_ID = 4;
const MARKER = -1;

export interface SequenceState
  extends Spelling, Pick<DataConfig, 'maxTokens' | 'context' | 'contextLines' | 'layout' | 'zones'> {
  words: string[];
}

/** A function's pieces in order: for each, its id, its token in the unit, and its line's rank. */
interface Pieces {
  ids: number[];
  sources: number[];
  ranks: number[];
  /** Where each line's pieces begin, and then where the last one's end. */
  starts: number[];
}

function range(from: number, length: number): number[] {
  const numbers: number[] = [];
  for (let number = from; number < from + length; number++) numbers.push(number);
  return numbers;
}

/** One segment for each line: `context before <START> the line <END> context after`. */
export class SequenceEncoder implements Encoder {
  readonly needsRoles = false;
  readonly scoresWholeFunctions = false;
  readonly shape: EncoderShape;
  private readonly vocabulary: Vocabulary;
  private readonly spellAll: (tokens: Token[]) => string[][];

  constructor(readonly state: SequenceState) {
    // With zones, three ids before the words say whether a piece is before, in or after the line.
    const firstWordId = FIRST_WORD_ID + (state.zones ? 3 : 0);
    this.vocabulary = new Vocabulary(state.words, firstWordId);
    this.spellAll = createSpeller(state);
    this.shape = {
      vocabularySize: this.vocabulary.endId,
      channels: state.zones ? 2 : 1,
      lineFeatures: 0,
      firstWordId,
    };
  }

  idOfWord(word: string): number | undefined {
    const pieces =
      this.state.tokens === 'bpe'
        ? this.spellAll([{ kind: 'identifier', text: word, start: 0, line: 1 }])[0]
        : [word];
    return (pieces.length === 1 && this.vocabulary.idOf(pieces[0], 0)) || undefined;
  }

  spell(tokens: Token[]): string[] {
    const pieces = this.spellAll(
      tokens.filter(({ kind }) => this.state.comments || kind !== 'comment'),
    ).flat();
    return this.state.tokens === 'bpe' ? pieces.map(showPiece) : pieces;
  }

  linesBySegment({ lines }: CodeFunction): number[][] {
    return lines.filter(({ scored }) => scored).map(({ number }) => [number]);
  }

  prepare(unit: CodeUnit): ReturnType<Encoder['prepare']> {
    const commentsOf = commentFinder(this.state.comments ? unit : { ...unit, comments: [] });
    return (fn, isWanted) => this.encodeFunction(unit, fn, commentsOf(fn), isWanted);
  }

  private *encodeFunction(
    unit: CodeUnit,
    fn: CodeFunction,
    comments: Token[],
    isWanted?: (line: number) => boolean,
  ): Generator<SourceSegment> {
    let pieces: Pieces | undefined;
    const contextOf = contextFinder(unit.tokens, fn.lines, this.state);
    for (const [rank, { scored, number }] of fn.lines.entries()) {
      if (!scored || !(isWanted?.(number) ?? true)) continue;
      pieces ??= this.piecesOf(unit, fn, comments);
      yield this.segmentOf(pieces, rank, contextOf(rank), number);
    }
  }

  /** A comment goes with the line that it is on, or else the next. */
  private piecesOf({ tokens }: CodeUnit, { lines }: CodeFunction, waiting: Token[]): Pieces {
    let taken = 0;
    const entries: { token: Token; source: number; rank: number }[] = [];
    lines.forEach(({ from, to, number }, rank) => {
      const takeCommentsBefore = (start: number): void => {
        while (taken < waiting.length && waiting[taken].line <= number && waiting[taken].start < start)
          entries.push({ token: waiting[taken++], source: MARKER, rank });
      };
      for (let source = from; source < to; source++) {
        takeCommentsBefore(tokens[source].start);
        entries.push({ token: tokens[source], source, rank });
      }
      takeCommentsBefore(Infinity);
    });
    const pieces: Pieces = { ids: [], sources: [], ranks: [], starts: [] };
    this.spellAll(entries.map(({ token }) => token)).forEach((spelt, index) => {
      const { source, rank } = entries[index];
      while (pieces.starts.length <= rank) pieces.starts.push(pieces.ids.length);
      for (const piece of spelt) {
        pieces.ids.push(this.vocabulary.idOf(piece));
        pieces.sources.push(source);
        pieces.ranks.push(rank);
      }
    });
    while (pieces.starts.length <= lines.length) pieces.starts.push(pieces.ids.length);
    return pieces;
  }

  /** Which pieces come before the line, in it and after it. A bag has each id of the context once, in id order. */
  private choose({ ids, starts }: Pieces, rank: number, [first, last]: number[]): number[][] {
    const [from, to] = [starts[rank], starts[rank + 1]];
    const room = this.state.maxTokens - (this.state.layout === 'separate' ? 4 : 2);
    const kept = cutAround(
      { before: from - starts[first], line: to - from, after: starts[last + 1] - to },
      room,
    );
    const [before, line, after] = [
      range(from - kept.before, kept.before),
      range(from, kept.line),
      range(to, kept.after),
    ];
    if (this.state.context !== 'bag') return [before, line, after];
    const distinct = new Map([...before, ...after].map((piece) => [ids[piece], piece]));
    return [[...distinct.values()].sort((a, b) => ids[a] - ids[b]), line, []];
  }

  private segmentOf(pieces: Pieces, rank: number, context: number[], number: number): SourceSegment {
    const { layout, zones } = this.state;
    const [before, line, after] = this.choose(pieces, rank, context);
    // A separate input cannot be empty, so a missing context is one marker.
    for (const part of layout === 'separate' ? [before, after] : []) if (part.length === 0) part.push(MARKER);
    const order = [...before, MARKER, ...line, MARKER, ...after];
    const [start, end] = [before.length, before.length + line.length + 1];
    const { channels } = this.shape;
    const tokenIds = new Uint16Array(order.length * channels);
    order.forEach((piece, at) => {
      tokenIds[at * channels] = piece !== MARKER ? pieces.ids[piece] : at === start ? START_ID : END_ID;
      if (zones) tokenIds[at * channels + 1] = FIRST_WORD_ID + Number(at >= start) + Number(at > end);
    });

    let [lineLengths, lineNumbers] = [[order.length], [number]];
    if (layout === 'separate')
      [lineLengths, lineNumbers] = [
        [start, end + 1 - start, order.length - end - 1],
        [0, number, 0],
      ];
    if (layout === 'lines') {
      const ranks = order.map((piece) => (piece === MARKER ? rank : pieces.ranks[piece]));
      const edges = [...ranks.keys()].filter((at) => ranks[at] !== ranks[at - 1]);
      lineLengths = edges.map((at, index) => (edges[index + 1] ?? order.length) - at);
      lineNumbers = edges.map((at) => (ranks[at] === rank ? number : 0));
    }
    const sourceTokens = order.map((piece) => pieces.sources[piece] ?? MARKER);
    return { tokenIds, lineLengths, lineFeatures: new Float32Array(), lineNumbers, sourceTokens };
  }
}
