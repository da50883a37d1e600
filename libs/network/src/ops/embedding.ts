import { PADDING_ID } from '@faultline/encoding';
import { isNative } from '../backend/backend';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { valuesOf } from './custom-op';
import { runNative } from './native-op';

/**
 * For each token, the sum of a table's rows for its ids; padding adds nothing. Only the rows that are used
 * take part, so the cost does not grow with the vocabulary.
 */
export class EmbeddingLookUp {
  /** The table's rows that are used, after a row of zeros for tokens that are all padding. */
  readonly rows = [PADDING_ID];
  /** For each term of each sum: its place in `rows`, and its token. */
  private readonly places: Int32Array;
  private readonly owners: Int32Array;
  private readonly tokens: number;

  constructor(
    private readonly table: Float32Array,
    private readonly width: number,
    ids: Uint16Array,
    channels: number,
  ) {
    this.tokens = ids.length / channels;
    const [places, owners] = [new Int32Array(ids.length), new Int32Array(ids.length)];
    const placeOf = new Int32Array(table.length / width);
    let terms = 0;
    for (let token = 0; token < this.tokens; token++) {
      const before = terms;
      for (let slot = token * channels; slot < (token + 1) * channels; slot++) {
        const id = ids[slot];
        if (id === PADDING_ID) continue;
        places[terms] = placeOf[id] ||= this.rows.push(id) - 1;
        owners[terms++] = token;
      }
      if (terms === before) owners[terms++] = token;
    }
    [this.places, this.owners] = [places.subarray(0, terms), owners.subarray(0, terms)];
  }

  forward(): Tensor2D {
    const { rows, width, table, tokens } = this;
    const used = new Float32Array(rows.length * width);
    for (let place = 1; place < rows.length; place++)
      used.set(table.subarray(rows[place] * width, (rows[place] + 1) * width), place * width);
    if (isNative())
      return runNative(
        'SparseSegmentSum',
        [tf.tensor2d(used, [rows.length, width]), ...this.indexTensors()],
        1,
      )[0] as Tensor2D;
    return tf.tensor2d(addRows(used, this.places, new Float32Array(tokens * width), this.owners, width), [
      tokens,
      width,
    ]);
  }

  /** Adds to `ofTable` what the gradient of the sums means for each row. */
  backward(ofSums: Tensor, ofTable: Float32Array): void {
    const { rows, width } = this;
    const ofUsed = isNative()
      ? valuesOf(
          runNative(
            'SparseSegmentSumGrad',
            [ofSums, ...this.indexTensors(), tf.scalar(rows.length, 'int32')],
            1,
          )[0],
        )
      : addRows(valuesOf(ofSums), this.owners, new Float32Array(rows.length * width), this.places, width);
    addRows(
      ofUsed,
      Int32Array.from(rows.keys()).subarray(1),
      ofTable,
      Int32Array.from(rows).subarray(1),
      width,
    );
  }

  private indexTensors(): Tensor[] {
    return [this.places, this.owners].map((indexes) => tf.tensor1d(indexes.slice(), 'int32'));
  }
}

function addRows(
  source: Float32Array,
  sourceRows: Int32Array,
  target: Float32Array,
  targetRows: Int32Array,
  width: number,
): Float32Array {
  for (let term = 0; term < sourceRows.length; term++) {
    let from = sourceRows[term] * width;
    let to = targetRows[term] * width;
    const end = to + width;
    // Four at a time takes a third less.
    for (; to + 3 < end; to += 4, from += 4) {
      target[to] += source[from];
      target[to + 1] += source[from + 1];
      target[to + 2] += source[from + 2];
      target[to + 3] += source[from + 3];
    }
    while (to < end) target[to++] += source[from++];
  }
  return target;
}
