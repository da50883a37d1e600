import { tf } from '../backend/tf';
import { startsOf, takeRows } from '../ops/rows';
import { type Architecture, joinTokens } from './architecture';

/** The classic model: stacked BiLSTMs, the last of half the width, whose final states feed one dense layer. */
export const bilstm: Architecture = {
  encoder: 'sequence',
  forward(network, segments) {
    const { width, depth } = network.config;
    const lengths = segments.flatMap(({ lineLengths }) => lineLengths);
    let x = network.embed(joinTokens(segments));
    for (let layer = 1; layer < depth; layer++)
      x = tf.concat(network.biLstm(`lstm${layer}`, x, lengths, width), 1);
    const [forwards, backwards] = network.biLstm(`lstm${depth}`, x, lengths, Math.ceil(width / 2));
    const starts = Int32Array.from(startsOf(lengths));
    const lasts = starts.slice(1).map((end) => end - 1);
    const summary = tf.concat([takeRows(forwards, lasts), takeRows(backwards, starts.slice(0, -1))], 1);
    return network.dense('output', network.dropout(network.dense('hidden', summary, width, 'relu')), 1);
  },
};
