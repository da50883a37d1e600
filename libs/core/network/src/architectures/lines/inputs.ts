import { Channel, type Segment, SURPRISE_FEATURES } from '@faultline/encoding';
import type { Spans } from '../../ops/sequences';
import type { Blueprint } from '../architecture';

/** All tokens in one column, with enough padding around each segment that no convolution sees across it. */
export function layOutTokens(
  { config, shape: { channels } }: Blueprint,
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

/** The features of all lines, one line after another. */
export function layOutFeatures(
  { config, shape: { lineFeatures: width } }: Blueprint,
  segments: Segment[],
): Float32Array {
  const values = new Float32Array(segments.reduce((sum, { lineFeatures }) => sum + lineFeatures.length, 0));
  let offset = 0;
  for (const { lineFeatures } of segments) {
    values.set(lineFeatures, offset);
    offset += lineFeatures.length;
  }
  if (!config.naturalness)
    for (let at = 0; at < values.length; at += width) values.fill(0, at, at + SURPRISE_FEATURES);
  return values;
}
