import type { Token } from '@faultline/java';
import { tokensOf } from '@faultline/records';
import type { Corpus, EncoderKind } from '../encoder';
import { plainText } from '../lines/words';
import { EntryCounter } from '../vocabulary';
import { ALL_BYTES, learnMerges, pieceOf } from './byte-pairs';
import { SequenceEncoder, type SequenceState } from './sequence-encoder';
import { createSpeller, isLiteral, type Spelling } from './spelling';

const WORDS_FOR_MERGES = 20_000;
const CLASSIC = {
  tokens: 'whole',
  comments: false,
  literals: [],
  merges: [],
  context: 'function',
  contextLines: 0,
  layout: 'joined',
  zones: false,
};

async function countIn(
  train: Corpus,
  keepComments: boolean,
  entriesOf: (tokens: Token[]) => string[][],
): Promise<EntryCounter> {
  const counter = new EntryCounter();
  for await (const record of train.read())
    for (const entries of entriesOf(tokensOf(record, keepComments)))
      for (const entry of entries) counter.add(entry);
  return counter;
}

export const sequenceKind: EncoderKind = {
  async fit(config, train) {
    const { tokens, comments, maxTokens, context, contextLines, layout, zones } = config;
    const spelling: Spelling = { tokens, comments, literals: [], merges: [] };
    if (config.literals > 0)
      spelling.literals = (await countIn(train, false, (all) => [all.filter(isLiteral).map(plainText)])).top(
        config.literals,
        1,
      );
    const counter = await countIn(
      train,
      comments,
      createSpeller({ ...spelling, tokens: tokens === 'bpe' ? 'whole' : tokens }),
    );
    if (tokens === 'bpe')
      spelling.merges = learnMerges(
        counter.top(WORDS_FOR_MERGES, 1).map((word) => [word, counter.countOf(word)]),
        config.merges,
      );
    const words =
      tokens === 'bpe'
        ? [...new Set([...ALL_BYTES, ...spelling.merges.map(pieceOf)])]
        : counter.top(config.vocabularySize, config.minTokenCount);
    return new SequenceEncoder({ ...spelling, maxTokens, context, contextLines, layout, zones, words });
  },
  restore: (state: SequenceState) => new SequenceEncoder({ ...CLASSIC, ...state }),
};
