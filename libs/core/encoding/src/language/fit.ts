import { tokensOf } from '@faultline/records';
import type { Corpus, EncoderKind } from '../encoder';
import { groupingOf } from '../grouping';
import { EntryCounter } from '../vocabulary';
import { codeOf, LanguageEncoder, type LanguageState } from './language-encoder';
import { learnPieces, Pieces } from './pieces';
import { countWordNgrams } from './word-ngrams';

// Samples of these sizes bound time and memory, however large the corpus is.
const TOKENS_FOR_WORDS = 8_000_000;
const TOKENS_FOR_NGRAMS = 16_000_000;
const TOKENS_PER_FILE = 1500;
const WORDS_FOR_MERGES = 40_000;
/** An n-gram that fewer projects use tells nothing of the next one. */
const PROJECTS_PER_NGRAM = 2;

async function* sampleOf(
  train: Corpus,
  minProjects: number,
  limit: number,
): AsyncGenerator<{ code: string[]; group: number }> {
  const groupOf = await groupingOf(train, minProjects);
  let left = limit;
  for await (const record of train.read()) {
    const all = codeOf(tokensOf(record));
    // From the middle, where a long file has methods and not only fields.
    const from = Math.max(0, Math.floor((all.length - TOKENS_PER_FILE) / 2));
    const code = all.slice(from, from + Math.min(left, TOKENS_PER_FILE));
    yield { code, group: groupOf(record) };
    if ((left -= code.length) === 0) return;
  }
}

export const languageKind: EncoderKind = {
  async fit({ minProjects, minTokenCount, vocabularySize, merges: limit, maxTokens }, train) {
    // Counted once a file, or the pieces would be spent on the names that a few files repeat.
    const counter = new EntryCounter(minProjects);
    for await (const { code, group } of sampleOf(train, minProjects, TOKENS_FOR_WORDS))
      for (const token of new Set(code)) counter.add(token, group);
    const common = counter.top(WORDS_FOR_MERGES, 1, Math.min(minProjects, PROJECTS_PER_NGRAM));
    const merges = learnPieces(
      common.map((word) => [word, counter.countOf(word)]),
      limit,
    );
    const words = ['', ...counter.top(vocabularySize, minTokenCount, minProjects)];

    const [pieces, ids] = [new Pieces(merges), new Map(words.map((word, id) => [word, id]))];
    const rarePieces = new Array<number>(pieces.size).fill(0);
    const [text, groups] = [new Uint16Array(TOKENS_FOR_NGRAMS), new Uint8Array(TOKENS_FOR_NGRAMS)];
    let length = 0;
    for await (const { code, group } of sampleOf(train, minProjects, TOKENS_FOR_NGRAMS)) {
      groups.fill(group, length, length + code.length);
      for (const token of code) {
        const id = (text[length++] = ids.get(token) ?? 0);
        if (id === 0 && length < TOKENS_FOR_WORDS / 4)
          for (const piece of pieces.idsOf(token)) rarePieces[piece]++;
      }
    }
    const ngrams = countWordNgrams(
      text.subarray(0, length),
      groups,
      Math.min(minProjects, PROJECTS_PER_NGRAM),
    );
    return new LanguageEncoder({ merges, rarePieces, words, ngrams, windowPieces: maxTokens });
  },
  restore: (state: LanguageState) => new LanguageEncoder(state),
};
