import { tokensOf } from '@faultline/datasets';
import { abstractToken, type CodeFunction, type CodeLine, type CodeUnit } from '@faultline/java';
import type { Encoder, EncoderKind, EncoderShape, SourceSegment } from '../encoder';
import { EntryCounter, Vocabulary } from '../vocabulary';
import { cutAround } from './cut';

const START_ID = 2;
const END_ID = 3;
const FIRST_WORD_ID = 4;

interface SequenceState {
  maxTokens: number;
  words: string[];
}

/** One segment for each line: `context before <START> the line <END> context after`. */
class SequenceEncoder implements Encoder {
  readonly needsRoles = false;
  readonly scoresWholeFunctions = false;
  readonly shape: EncoderShape;
  private readonly vocabulary: Vocabulary;

  constructor(readonly state: SequenceState) {
    this.vocabulary = new Vocabulary(state.words, FIRST_WORD_ID);
    this.shape = {
      vocabularySize: this.vocabulary.endId,
      channels: 1,
      lineFeatures: 0,
      firstWordId: FIRST_WORD_ID,
    };
  }

  prepare({ tokens }: CodeUnit): ReturnType<Encoder['prepare']> {
    const ids = tokens.map((token) => this.vocabulary.idOf(abstractToken(token)));
    const encodeLine = this.encodeLine.bind(this, ids);
    return function* (fn, isWanted) {
      for (const line of fn.lines)
        if (line.scored && (isWanted?.(line.number) ?? true)) yield encodeLine(fn, line);
    };
  }

  private encodeLine(ids: number[], { lines }: CodeFunction, line: CodeLine): SourceSegment {
    const sizes = {
      before: line.from - lines[0].from,
      line: line.to - line.from,
      after: lines[lines.length - 1].to - line.to,
    };
    const kept = cutAround(sizes, this.state.maxTokens - 2);
    const range = (from: number, length: number): number[] =>
      Array.from({ length }, (_, offset) => from + offset);
    const sourceTokens = [
      ...range(line.from - kept.before, kept.before),
      -1,
      ...range(line.from, kept.line),
      -1,
      ...range(line.to, kept.after),
    ];
    const tokenIds = Uint16Array.from(sourceTokens, (index) => ids[index] ?? END_ID);
    tokenIds[kept.before] = START_ID;
    return {
      tokenIds,
      lineLengths: [tokenIds.length],
      lineFeatures: new Float32Array(),
      lineNumbers: [line.number],
      sourceTokens,
    };
  }
}

export const sequenceKind: EncoderKind = {
  async fit({ maxTokens, vocabularySize, minTokenCount }, train) {
    const counter = new EntryCounter();
    for await (const record of train.read())
      for (const token of tokensOf(record)) counter.add(abstractToken(token));
    return new SequenceEncoder({ maxTokens, words: counter.top(vocabularySize, minTokenCount) });
  },
  restore: (state: SequenceState) => new SequenceEncoder(state),
};
