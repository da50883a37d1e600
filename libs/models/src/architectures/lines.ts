import { Channel, type Segment, SURPRISE_FEATURES } from '@faultline/encoding';
import { type Tensor2D, tf } from '../backend/tf';
import type { Network } from '../network/network';
import { maxAndMean, type Spans } from '../ops/pooling';
import type { Architecture } from './architecture';

/** All tokens in one column, with enough padding around each segment that no convolution sees across it. */
function layOut(
  { config, shape: { channels } }: Network,
  segments: Segment[],
): { ids: Uint16Array; lines: Spans } {
  const gap = config.depth;
  const ids = new Uint16Array(
    segments.reduce((sum, { tokenIds }) => sum + tokenIds.length + gap * channels, gap * channels),
  );
  const lines: Spans = { starts: [], lengths: [] };
  let row = gap;
  for (const { tokenIds, lineLengths } of segments) {
    ids.set(tokenIds, row * channels);
    for (const length of lineLengths) {
      lines.starts.push(row);
      lines.lengths.push(length);
      row += length;
    }
    row += gap;
  }
  // A data set may hold more than this model is to use.
  const unused = [
    ...(config.syntax ? [] : [Channel.role, Channel.parentRole]),
    ...(config.naturalness ? [] : [Channel.surprise]),
  ];
  for (const channel of unused) for (let at = channel; at < ids.length; at += channels) ids[at] = 0;
  return { ids, lines };
}

export function lineFeaturesOf(
  { config, shape: { lineFeatures: width } }: Network,
  segments: Segment[],
): Tensor2D {
  const values = new Float32Array(segments.reduce((sum, { lineFeatures }) => sum + lineFeatures.length, 0));
  let offset = 0;
  for (const { lineFeatures } of segments) {
    values.set(lineFeatures, offset);
    offset += lineFeatures.length;
  }
  if (!config.naturalness)
    for (let at = 0; at < values.length; at += width) values.fill(0, at, at + SURPRISE_FEATURES);
  return tf.tensor2d(values, [values.length / width, width]);
}

/** Tokens → lines → function: convolutions over tokens, pooling by line, and a BiLSTM over the lines. */
export const lines: Architecture = {
  encoder: 'lines',
  forward(network, segments) {
    const { width, depth } = network.config;
    const layout = layOut(network, segments);
    let tokens = network.embed(layout.ids);
    for (let layer = 1; layer <= depth; layer++)
      tokens = network.convolve(`convolution${layer}`, tokens, width);
    const pooled = network.dropout(maxAndMean(tokens, layout.lines));
    const alone = network.dense(
      'line',
      tf.concat([pooled, lineFeaturesOf(network, segments)], 1),
      width,
      'relu',
    );
    const inContext = network.biLstm(
      'function',
      alone,
      segments.map(({ lineLengths }) => lineLengths.length),
      Math.ceil(width / 2),
    );
    const hidden = network.dense(
      'hidden',
      network.dropout(tf.concat([alone, ...inContext], 1)),
      width,
      'relu',
    );
    return network.dense('output', hidden, 1);
  },
};
