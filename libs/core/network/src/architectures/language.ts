import { InputError } from '@faultline/errors';
import { type Tensor2D, tf } from '../backend/tf';
import { uniform, zeros } from '../network/parameters';
import { indexesOf, takeRows } from '../ops/rows';
import { wordLoss } from '../ops/word-loss';
import type { Architecture } from './architecture';

/** Reading backwards only reranks the fillings of a gap, so it is taught at one place in this many. */
const BACKWARDS_EVERY = 3;

/** Two LSTMs over byte pairs: one foretells the next piece, the other the one before. Both score by the embeddings. */
export const language: Architecture = {
  encoder: 'language',
  forward() {
    throw new InputError('this is a language model: it completes code, and scores no lines');
  },
  loss(network, segments) {
    const { embeddingSize, width } = network.config;
    const { vocabularySize } = network.shape;
    const ids = segments.flatMap(({ tokenIds }) => [...tokenIds]);
    const lengths = segments.map(({ tokenIds }) => tokenIds.length);
    const table = network.weight('embedding', [vocabularySize, embeddingSize], uniform(0.2)) as Tensor2D;
    const states = network.biLstm('reader', network.dropout(takeRows(table, indexesOf(ids))), lengths, width);

    // Row 2n is the state after piece n going forwards, and row 2n + 1 going backwards.
    const rows = { forwards: [] as number[], backwards: [] as number[] };
    let start = 0;
    for (const length of lengths) {
      for (let at = 1; at < length; at++) rows.forwards.push(2 * (start + at - 1));
      for (let at = 1; at < length; at += BACKWARDS_EVERY) rows.backwards.push(2 * (start + at) + 1);
      start += length;
    }
    const all: Tensor2D = tf.reshape(states, [-1, width]);
    const guesses = Object.entries(rows).map(([direction, own]) =>
      network.dense(`guess/${direction}`, network.dropout(takeRows(all, indexesOf(own))), embeddingSize),
    );
    const targets = [
      ...rows.forwards.map((row) => ids[row / 2 + 1]),
      ...rows.backwards.map((row) => ids[(row - 3) / 2]),
    ];
    return wordLoss(tf.concat(guesses), table, network.weight('bias', [vocabularySize], zeros), targets);
  },
};
