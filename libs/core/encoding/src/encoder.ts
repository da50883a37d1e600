import type { DataConfig } from '@faultline/config';
import type { CodeFunction, CodeUnit, Token } from '@faultline/java';
import type { DataRecord } from '@faultline/proto';

/** Encoded lines that a model reads in one pass, and gives one number each. */
export interface Segment {
  /** For each token, one id a channel. A token's vector is the sum of their embeddings. */
  tokenIds: Uint16Array;
  lineLengths: number[];
  lineFeatures: Float32Array;
}

export interface SourceSegment extends Segment {
  /** For each line, the source line that its score is for, or 0 if it is there as context only. */
  lineNumbers: number[];
  /** For each token, its index in the code unit, or -1 for a marker. */
  sourceTokens: number[];
}

/** All that an architecture needs to know of an encoder. */
export interface EncoderShape {
  vocabularySize: number;
  channels: number;
  lineFeatures: number;
  /** Ids from here on stand for words of the train projects, which training may hide at random. */
  firstWordId: number;
}

export interface Encoder {
  readonly shape: EncoderShape;
  /** Plain data, from which `EncoderKind.restore` makes the same encoder. */
  readonly state: unknown;
  readonly needsRoles: boolean;
  /** Whether a segment scores many lines. If not, each line is an instance of its own. */
  readonly scoresWholeFunctions: boolean;
  idOfWord(word: string): number | undefined;
  /** For people: what it makes of these tokens, comments among them. */
  spell(tokens: Token[]): string[];
  /** For each segment that `prepare` would make of the function, the lines that it scores. It costs far less. */
  linesBySegment(fn: CodeFunction): number[][];
  /** Does the work that a unit's functions share, and returns what encodes one of them. */
  prepare(
    unit: CodeUnit,
  ): (fn: CodeFunction, isWanted?: (line: number) => boolean) => Iterable<SourceSegment>;
}

/** A split, in an order that does not depend on the run. It can be read more than once. */
export interface Corpus {
  read(): AsyncIterable<DataRecord>;
  /** The same records, parsed with roles, from a corpus that need not parse them again. */
  readUnits?(): AsyncIterable<CodeUnit>;
}

export interface EncoderKind {
  /** Learns from `train`. It may choose among candidates by `valid`. */
  fit(config: DataConfig, train: Corpus, valid: Corpus): Promise<Encoder>;
  restore(state: never): Encoder;
}
