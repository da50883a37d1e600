import type { DataConfig } from '@faultline/config';
import { type CodeUnit, JavaParser, type Token } from '@faultline/java';
import { parseRecord, tokensOf } from '@faultline/records';
import type { Corpus, EncoderKind } from '../encoder';
import { type GroupOf, groupingOf } from '../grouping';
import { TextCache } from '../text-cache';
import { EntryCounter, type Tally } from '../vocabulary';
import { Lexicon, symbolsOf } from './lexicon';
import { LinesEncoder, type LinesState } from './lines-encoder';
import { NgramCounter, type NgramState } from './ngram';
import { kindOf, wordsOf } from './words';

// Samples of this size settle the vocabularies, and bound time and memory however large the corpus is.
const TOKENS_FOR_ROLES = 1_000_000;
const TOKENS_FOR_WORDS = 16_000_000;
const TOKENS_FOR_NGRAMS = 6_000_000;
const TOKENS_FOR_PERPLEXITY = 1_000_000;
const MAX_SMALL_VOCABULARY = 1000;

interface CountedToken {
  kind: string;
  words: string[];
  /** Of the kind, then of each word. */
  tallies: Tally[];
  /** A token counts once a record. */
  lastSeenIn: number;
}

const countedTokenOf = (token: Token): CountedToken => ({
  kind: kindOf(token),
  words: wordsOf(token),
  tallies: [],
  lastSeenIn: 0,
});

async function fitWords(
  config: DataConfig,
  train: Corpus,
  groupOf: GroupOf,
): Promise<Pick<LinesState, 'kinds' | 'words'>> {
  const [kinds, words] = [new EntryCounter(), new EntryCounter(config.minProjects)];
  const known = new TextCache<CountedToken>();
  let [tokens, position] = [0, 0];
  for await (const record of train.read()) {
    if (tokens > TOKENS_FOR_WORDS) break;
    const group = groupOf(record);
    position++;
    known.forgetIfFull();
    for (const token of tokensOf(record)) {
      tokens++;
      const entry =
        known.find(token.text) ?? known.add(token.text, (text) => countedTokenOf({ ...token, text }));
      if (entry.lastSeenIn === position) continue;
      entry.lastSeenIn = position;
      const { tallies } = entry;
      tallies[0] = kinds.add(entry.kind, 0, tallies[0]);
      for (let at = 1; at <= entry.words.length; at++)
        tallies[at] = words.add(entry.words[at - 1], group, tallies[at]);
    }
  }
  return {
    kinds: kinds.top(MAX_SMALL_VOCABULARY, 1),
    words: words.top(config.vocabularySize, config.minTokenCount, config.minProjects),
  };
}

async function* parseAll(corpus: Corpus): AsyncGenerator<CodeUnit> {
  const parser = await JavaParser.load();
  for await (const record of corpus.read()) yield parseRecord(parser, record, true);
}

async function fitRoles(train: Corpus): Promise<LinesState['roles']> {
  const [own, parents] = [new EntryCounter(), new EntryCounter()];
  let tokens = 0;
  for await (const { roles, parentRoles } of train.readUnits?.() ?? parseAll(train)) {
    for (const role of new Set(roles)) own.add(role);
    for (const role of new Set(parentRoles)) parents.add(role);
    if ((tokens += roles.length) > TOKENS_FOR_ROLES) break;
  }
  return [own.top(MAX_SMALL_VOCABULARY, 2), parents.top(MAX_SMALL_VOCABULARY, 2)];
}

async function fitNgrams(
  lexicon: Lexicon,
  train: Corpus,
  valid: Corpus,
  groupOf: GroupOf,
  minGroups: number,
): Promise<NgramState> {
  const counter = new NgramCounter();
  for await (const record of train.read()) {
    counter.add(symbolsOf(lexicon.describe(tokensOf(record))), groupOf(record));
    if (counter.symbols > TOKENS_FOR_NGRAMS) break;
  }
  const heldOut: Int32Array[] = [];
  let tokens = 0;
  for await (const record of valid.read()) {
    heldOut.push(symbolsOf(lexicon.describe(tokensOf(record))));
    if ((tokens += heldOut[heldOut.length - 1].length) > TOKENS_FOR_PERPLEXITY) break;
  }
  return counter.finish(Math.min(minGroups, 16), heldOut).state;
}

export const linesKind: EncoderKind = {
  async fit(config, train, valid) {
    const groupOf = await groupingOf(train, config.minProjects);
    const { kinds, words } = await fitWords(config, train, groupOf);
    const ngram = config.naturalness
      ? await fitNgrams(new Lexicon(kinds, words, 2), train, valid, groupOf, config.minProjects)
      : undefined;
    // Last, because it may have to wait for the parsing.
    const roles = config.syntax ? await fitRoles(train) : undefined;
    return new LinesEncoder({ kinds, words, roles, ngram });
  },
  restore: (state: LinesState) => new LinesEncoder(state),
};
