import type { Config } from '@faultline/config';
import { type Segment, START_ID } from '@faultline/encoding';
import { type Tensor2D, tf } from '../backend/tf';
import type { Network } from '../network/network';
import { indexesOf, takeRows } from '../ops/rows';
import type { Architecture } from './architecture';

interface Sequences {
  /** The tokens of all sequences, one sequence after another. */
  x: Tensor2D;
  lengths: number[];
  /** For each token, how far it is past the start of the line under test. */
  offsets: number[];
}

/** One row for each sequence. */
type Summarise = (network: Network, sequences: Sequences) => Tensor2D;

export function embedSegments(network: Network, segments: Segment[]): Sequences {
  const { channels } = network.shape;
  const ids = new Uint16Array(segments.reduce((sum, { tokenIds }) => sum + tokenIds.length, 0));
  const offsets: number[] = [];
  for (const { tokenIds } of segments) {
    ids.set(tokenIds, offsets.length * channels);
    const start = tokenIds.indexOf(START_ID) / channels;
    for (let at = 0; at < tokenIds.length / channels; at++) offsets.push(at - start);
  }
  return { x: network.embed(ids), offsets, lengths: segments.flatMap(({ lineLengths }) => lineLengths) };
}

/** From one row a segment to its logit, which every part of the segment is given. */
export function classify(network: Network, summaries: Tensor2D, segments: Segment[]): Tensor2D {
  const hidden = network.dense('hidden', summaries, network.config.width, 'relu');
  const owners = segments.flatMap(({ lineLengths }, segment) => lineLengths.map(() => segment));
  return takeRows(network.dense('output', network.dropout(hidden), 1), indexesOf(owners));
}

/** A model that reads a row as one sequence, or its line and contexts as three whose summaries are joined. */
export function sequenceModel(
  summarise: Summarise,
  problemWith?: (config: Config) => string | undefined,
): Architecture {
  return {
    encoder: 'sequence',
    problemWith: (config) =>
      config.layout === 'lines' ? 'it needs layout=joined or separate' : problemWith?.(config),
    forward(network, segments) {
      const summaries = summarise(network, embedSegments(network, segments));
      return classify(network, tf.reshape(summaries, [segments.length, -1]), segments);
    },
  };
}
