import { InputError } from '@faultline/errors';
import type { Token } from '@faultline/java';
import { SegmentOrigin } from '@faultline/proto';
import type { Random } from '@faultline/random';
import type { Encoder, EncoderShape } from '../encoder';
import type { TrainingInstance } from '../instance-wire';
import { Pieces } from './pieces';
import { WordNgrams, type WordNgramState } from './word-ngrams';

export interface LanguageState {
  merges: string[];
  /** How often each piece occurs in tokens that are not among the words. */
  rarePieces: number[];
  /** The tokens that the n-grams know. The first is empty, and stands for all others. */
  words: string[];
  ngrams: WordNgramState;
  windowPieces: number;
}

/** Tables of numbers and long texts would take most of the training time, and teach little. */
const MIN_TOKENS_PER_PIECE = 0.4;

/** The texts of the tokens after a file's package and imports, which differ too much between projects to learn. */
export function codeOf(tokens: Token[]): string[] {
  let start = 0;
  while (tokens[start]?.text === 'import' || tokens[start]?.text === 'package') {
    while (start < tokens.length && tokens[start].text !== ';') start++;
    start++;
  }
  return tokens.slice(start).map(({ text }) => text);
}

function scoresNoLines(): never {
  throw new InputError('this is a language model: it completes code, and scores no lines');
}

/** Tokens as they are written, in byte pairs. */
export class LanguageEncoder implements Encoder {
  readonly needsRoles = false;
  readonly scoresWholeFunctions = true;
  readonly shape: EncoderShape;
  readonly pieces: Pieces;
  readonly ngrams: WordNgrams;
  readonly linesBySegment = scoresNoLines;
  readonly prepare = scoresNoLines;
  private readonly wordIds: Map<string, number>;
  private readonly rareTotal: number;

  constructor(readonly state: LanguageState) {
    this.pieces = new Pieces(state.merges);
    this.ngrams = new WordNgrams(state.ngrams, state.words.length);
    this.wordIds = new Map(state.words.map((word, id) => [word, id]));
    this.rareTotal = state.rarePieces.reduce((sum, count) => sum + count + 1, 0);
    this.shape = {
      vocabularySize: this.pieces.size,
      channels: 1,
      lineFeatures: 0,
      firstWordId: this.pieces.size,
    };
  }

  idOfWord(word: string): number | undefined {
    const ids = this.pieces.idsOf(word);
    return ids.length === 1 ? ids[0] : undefined;
  }

  /** Among the words of the n-grams. 0 for any other token. */
  wordIdOf(token: string): number {
    return this.wordIds.get(token) ?? 0;
  }

  /** The chance that a token which the n-grams do not know is this one. */
  spellingChanceOf(token: string): number {
    const { rarePieces } = this.state;
    return this.pieces
      .idsOf(token)
      .reduce((chance, id) => (chance * (rarePieces[id] + 1)) / this.rareTotal, 1);
  }

  spell(tokens: Token[]): string[] {
    const shown = (id: number): string => this.pieces.textOf([id]) + (this.pieces.endsToken(id) ? '▁' : '');
    return tokens
      .filter(({ kind }) => kind !== 'comment')
      .flatMap(({ text }) => this.pieces.idsOf(text).map(shown));
  }

  /** At most `count` runs of a file's pieces, which need no labels. */
  windowsOf(tokens: Token[], count: number, random: Random): TrainingInstance[] {
    const ids = codeOf(tokens).flatMap(this.pieces.idsOf);
    const size = Math.min(this.state.windowPieces, ids.length);
    if (size < 2) return [];
    const first = random.below((ids.length % size) + 1);
    const windows = Array.from({ length: Math.floor(ids.length / size) }, (_, index) =>
      ids.slice(first + index * size, first + (index + 1) * size),
    ).filter(
      (window) => window.filter((id) => this.pieces.endsToken(id)).length >= MIN_TOKENS_PER_PIECE * size,
    );
    return random.sample(windows, count).map((window) => {
      const [tokenIds, lineFeatures] = [Uint16Array.from(window), new Float32Array()];
      const segment = {
        tokenIds,
        lineFeatures,
        lineLengths: [size],
        labels: [-1],
        origin: SegmentOrigin.SEGMENT_ORIGIN_UNSPECIFIED,
      };
      return { segments: [segment], labelledLines: 0, cleanSegments: 1 };
    });
  }
}
