import { PADDING_ID } from '@faultline/encoding';
import type { Tensor2D } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { customOp } from './custom-op';
import { indexesOf } from './rows';

/**
 * For each token, the sum of a table's rows for its ids; padding adds nothing. `rowsOf` is asked once, for the rows
 * that are used, so neither this nor its gradient grows with the vocabulary.
 */
export function embed(
  ids: Uint16Array,
  { channels, vocabularySize }: { channels: number; vocabularySize: number },
  rowsOf: (rows: Int32Array) => Tensor2D,
): Tensor2D {
  const tokens = ids.length / channels;
  const rows = [PADDING_ID];
  const placeOf = new Int32Array(vocabularySize);
  // For each term of each sum: its place in `rows`, and its token.
  const [places, owners] = [new Int32Array(ids.length), new Int32Array(ids.length)];
  let terms = 0;
  for (let token = 0, slot = 0; token < tokens; token++) {
    for (const end = slot + channels; slot < end; slot++) {
      const id = ids[slot];
      if (id === PADDING_ID) continue;
      places[terms] = placeOf[id] ||= rows.push(id) - 1;
      owners[terms++] = token;
    }
  }
  const used = rowsOf(Int32Array.from(rows));
  return customOp([used], () => {
    const keep = [places, owners].map((indexes) => indexesOf(indexes.subarray(0, terms)));
    return {
      value: kernels().sparseSum(used, keep[0], keep[1], tokens),
      keep,
      backward: (ofSums, kept) => [kernels().sparseSumGradient(ofSums, kept[0], kept[1], rows.length)],
    };
  });
}
