import type { Token } from '@faultline/java';
import { hashText } from '@faultline/random';
import { TextCache } from '../text-cache';
import { UNKNOWN_ID, Vocabulary } from '../vocabulary';
import { kindOf, plainText, wordsOf } from './words';

/** What a token's text alone says about it. */
export interface Lexeme {
  kindId: number;
  wordIds: number[];
  words: string[];
  /** Of the text, of the kind, and of the text if the vocabulary knows it and else the kind. */
  hash: number;
  kindHash: number;
  symbol: number;
  characters: number;
}

export class Lexicon {
  readonly kinds: Vocabulary;
  readonly words: Vocabulary;
  private readonly known = new TextCache<Lexeme>();

  constructor(kinds: string[], words: string[], firstId: number) {
    this.kinds = new Vocabulary(kinds, firstId);
    this.words = new Vocabulary(words, this.kinds.endId);
  }

  /** Tokens of equal text share one object. */
  describe(tokens: Token[]): Lexeme[] {
    const { known } = this;
    known.forgetIfFull();
    return tokens.map(
      (token) => known.find(token.text) ?? known.add(token.text, (text) => this.lexemeOf({ ...token, text })),
    );
  }

  private lexemeOf(token: Token): Lexeme {
    const [kind, words, text] = [kindOf(token), wordsOf(token), plainText(token)];
    const wordIds = words.map((word) => this.words.idOf(word));
    const [hash, kindHash] = [
      hashText(text),
      hashText(token.kind === 'identifier' || token.kind === 'string' ? token.kind : kind),
    ];
    const isCommon = token.kind !== 'string' && wordIds.at(-1) !== UNKNOWN_ID;
    return {
      kindId: this.kinds.idOf(kind),
      wordIds,
      words,
      hash,
      kindHash,
      symbol: isCommon ? hash : hashText(kind),
      characters: text.length,
    };
  }
}

export function symbolsOf(lexemes: Lexeme[]): Int32Array {
  const symbols = new Int32Array(lexemes.length);
  for (let index = 0; index < lexemes.length; index++) symbols[index] = lexemes[index].symbol;
  return symbols;
}
