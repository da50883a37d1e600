import type { LanguageEncoder } from '@faultline/encoding';
import { lex } from '@faultline/java';
import { recall, type Recalled } from './file-cache';
import type { Reader, Reading } from './reader';
import { highestOf, likeliestTokens } from './whole-tokens';

export const PREDICTORS = ['model', 'network', 'ngram_cached', 'ngram'] as const;
export type Predictor = (typeof PREDICTORS)[number];

/** Shares by the length of the run that the file has elsewhere, fitted on the valid sets by expectation maximisation. */
const MIX = {
  /** Of the network, the corpus's n-grams, the file's, and the network's pick among the file's tokens. */
  model: [
    [0.52, 0.03, 0.01, 0.44],
    [0.34, 0.05, 0.01, 0.6],
    [0.27, 0.02, 0.04, 0.67],
    [0.16, 0.01, 0.1, 0.73],
    [0.21, 0.01, 0.31, 0.47],
    [0.21, 0.01, 0.31, 0.47],
    [0.14, 0.01, 0.79, 0.06],
    [0.14, 0.01, 0.79, 0.06],
    [0.14, 0.01, 0.79, 0.06],
  ],
  /** Of the file's n-grams beside the corpus's. */
  cache: [0.04, 0.3, 0.56, 0.68, 0.78, 0.78, 0.88, 0.88, 0.88],
  /** How much the network's view of a token's first piece counts in that pick. */
  firstPiecePower: 0.5,
};
/** Spelling out a candidate stops where it can no longer matter. */
const NEGLIGIBLE = 1e-4;

/** Names, types' names, strings and numbers. Any other token is a class of its own, 0. */
const CLASSES = [/^[a-z_$]/, /^[A-Z]/, /^["']/, /^\d/];
const classOf = (text: string): number => CLASSES.findIndex((start) => start.test(text)) + 1;
const classOfToken = (text: string): number =>
  /^[a-z]+$/.test(text) && lex(text)[0].kind === 'keyword' ? 0 : classOf(text);

/** What stays the same from one place to the next. */
export class Predictors {
  readonly classOfPiece: Uint8Array;

  constructor(
    readonly encoder: LanguageEncoder,
    readonly reader: Reader,
  ) {
    const { pieces } = encoder;
    this.classOfPiece = Uint8Array.from({ length: pieces.size }, (_, id) =>
      (pieces.endsToken(id) ? classOfToken : classOf)(pieces.textOf([id])),
    );
  }
}

/** The chances of the token that comes at one place. */
export class NextToken {
  readonly recalled: Recalled;
  private readonly ofWords: Float64Array;
  /** The network says what class of token comes, and the file which one. */
  private readonly picked = new Map<string, number>();
  /** For a class of which the file has no token, the network must spell one. */
  private readonly classTotals = new Array<number>(CLASSES.length + 1).fill(0);

  constructor(
    private readonly predictors: Predictors,
    private readonly reading: Reading,
    before: string[],
    after: string[],
  ) {
    const { encoder, reader, classOfPiece } = predictors;
    this.recalled = recall(before, after);
    this.ofWords = encoder.ngrams.after(before.slice(-8).map((token) => encoder.wordIdOf(token)));
    const ofPieces = reader.chancesAt(reading, 'forwards');
    const ofClasses = this.classTotals.slice();
    for (let id = 0; id < ofPieces.length; id++) ofClasses[classOfPiece[id]] += ofPieces[id];
    for (const [token, chance] of this.recalled.chances) {
      const [first] = encoder.pieces.idsOf(token);
      if (classOfPiece[first] === 0) continue;
      const weight = chance * ofPieces[first] ** MIX.firstPiecePower;
      this.picked.set(token, weight);
      this.classTotals[classOfPiece[first]] += weight;
    }
    for (const [token, weight] of this.picked) {
      const kind = classOfPiece[encoder.pieces.idsOf(token)[0]];
      this.picked.set(token, weight && (ofClasses[kind] * weight) / this.classTotals[kind]);
    }
  }

  /** By the network, the corpus's n-grams, the file's, and the network's pick. Each adds up to 1 over all tokens. */
  partsOf(token: string, floor = NEGLIGIBLE): number[] {
    const { encoder, reader, classOfPiece } = this.predictors;
    const [ids, word] = [encoder.pieces.idsOf(token), encoder.wordIdOf(token)];
    const network = reader.chanceOf(this.reading, ids, 'forwards', floor);
    const corpus = this.ofWords[word] * (word === 0 ? encoder.spellingChanceOf(token) : 1);
    const { chances } = this.recalled;
    const picked = this.classTotals[classOfPiece[ids[0]]] > 0 ? (this.picked.get(token) ?? 0) : network;
    return [network, corpus, chances.size > 0 ? (chances.get(token) ?? 0) : corpus, picked];
  }

  chancesOf(token: string, floor?: number): Record<Predictor, number> {
    const parts = this.partsOf(token, floor);
    const [[network, ngram, file], { matched }] = [parts, this.recalled];
    return {
      model: MIX.model[matched].reduce((sum, share, part) => sum + share * parts[part], 0),
      network,
      ngram_cached: MIX.cache[matched] * file + (1 - MIX.cache[matched]) * ngram,
      ngram,
    };
  }

  /** The likeliest `count` tokens by each of the parts. */
  candidates(count: number): Set<string> {
    const { encoder, reader } = this.predictors;
    const bestOf = (chances: Map<string, number>): string[] => {
      const tokens = [...chances.keys()];
      return highestOf([...chances.values()], count).map((at) => tokens[at]);
    };
    const words = highestOf(this.ofWords, count + 1).map((word) => encoder.state.words[word]);
    return new Set([
      ...likeliestTokens(reader, encoder.pieces, this.reading, count),
      ...words.filter(Boolean),
      ...bestOf(this.recalled.chances),
      ...bestOf(this.picked),
    ]);
  }
}

/** The network has learned from runs of about a hundred pieces, and keeps little of what lies further off. */
const PIECES_READ = 160;
/** Beyond this many tokens on either side, the file's n-grams count for next to nothing. */
export const TOKENS_RECALLED = 8000;

export function readingAfter({ encoder, reader }: Predictors, tokens: string[]): Reading {
  return reader.start(
    tokens.slice(-PIECES_READ).flatMap(encoder.pieces.idsOf).slice(-PIECES_READ),
    'forwards',
  );
}

export function readingBefore({ encoder, reader }: Predictors, tokens: string[]): Reading {
  const pieces = tokens.slice(0, PIECES_READ).flatMap(encoder.pieces.idsOf).slice(0, PIECES_READ);
  return reader.start(pieces.reverse(), 'backwards');
}
