import { CONVOLUTION_WIDTH, type Spans, startsOf } from '@faultline/network';
import { Arena } from './arena';

/** A layer's outputs come in blocks of this many, and its inputs in groups of LANES. */
export const BLOCK = 32;
export const LANES = 4;
export const FLOAT = Float32Array.BYTES_PER_ELEMENT;
const BLOCK_BYTES = BLOCK * FLOAT;

export interface Matrix {
  address: number;
  rows: number;
  columns: number;
  /** Bytes from one row to the next. */
  stride: number;
}

/** For each block of outputs, the weights of all inputs. */
export interface Layer {
  weights: number;
  bias: number;
  inputs: number;
}

/** A matrix without its zeros, as libs/core/scoring/assembly/terms.ts describes it. */
export interface Terms {
  starts: number;
  offsets: number;
  values: number;
  rows: number;
  rowStep: number;
}

export const columnsOf = (matrix: Matrix, from: number, columns: number): Matrix => ({
  ...matrix,
  address: matrix.address + from * FLOAT,
  columns,
});

/** Layers that only score, on the SIMD kernels. They write into matrices, so that joining columns copies nothing. */
export class SimdLayers extends Arena {
  matrix(rows: number, columns: number): Matrix {
    return { address: this.reserve(rows * columns * FLOAT), rows, columns, stride: columns * FLOAT };
  }

  /** `values` has `columns` numbers a row, and the rest of each row of the target becomes zero. */
  fill(target: Matrix, values: Float32Array, columns: number): Matrix {
    const step = target.stride / FLOAT;
    const floats = this.floatsAt(target.address, (target.rows - 1) * step + target.columns);
    for (let row = 0; row < target.rows; row++) {
      for (let column = 0; column < target.columns; column++)
        floats[row * step + column] = column < columns ? values[row * columns + column] : 0;
    }
    return target;
  }

  /** From a kernel of [inputs, outputs]. */
  layer(kernel: Float32Array, bias: Float32Array): Layer {
    const [inputs, outputs] = [kernel.length / bias.length, bias.length];
    const blocked = new Float32Array(inputs * Math.ceil(outputs / BLOCK) * BLOCK);
    for (let input = 0; input < inputs; input++) {
      for (let from = 0; from < outputs; from += BLOCK) {
        const row = kernel.subarray(input * outputs, (input + 1) * outputs);
        blocked.set(row.subarray(from, from + BLOCK), from * inputs + input * BLOCK);
      }
    }
    const padded = new Float32Array(blocked.length / inputs);
    padded.set(bias);
    return { weights: this.copy(blocked), bias: this.copy(padded), inputs };
  }

  /**
   * A convolution of sums of embeddings is a sum of convolved embeddings. So each id's vector is multiplied by each
   * tap of the kernel once, here, and the layer's inputs are the ids themselves.
   */
  embeddingConvolution(table: Float32Array, size: number, kernel: Float32Array, bias: Float32Array): Layer {
    const ids = table.length / size;
    const inputs = ids * CONVOLUTION_WIDTH;
    const weights = this.reserve(inputs * bias.length * FLOAT);
    this.scoped(() => {
      const vectors = this.matrix(ids, Math.ceil(size / LANES) * LANES);
      const terms = this.nonZeros(this.fill(vectors, table, size));
      for (let tap = 0; tap < CONVOLUTION_WIDTH; tap++) {
        const ofTap = kernel.subarray(tap * size * bias.length, (tap + 1) * size * bias.length);
        const layer = this.layer(ofTap, new Float32Array(bias.length));
        const [address, stride] = [weights + tap * BLOCK_BYTES, CONVOLUTION_WIDTH * BLOCK_BYTES];
        this.apply(
          layer,
          terms,
          { address, rows: ids, columns: bias.length, stride },
          -Infinity,
          ids * stride,
        );
      }
    });
    return { weights, bias: this.copy(bias), inputs };
  }

  nonZeros({ address, rows, columns, stride }: Matrix): Terms {
    const terms = this.terms(rows, columns, columns * BLOCK_BYTES);
    this.kernels.listNonZeros(
      terms.starts,
      terms.offsets,
      terms.values,
      address,
      rows,
      columns * FLOAT,
      stride,
    );
    return terms;
  }

  /** The input of an `embeddingConvolution`. */
  ids(ids: Uint16Array, channels: number): Terms {
    const terms = this.terms(ids.length / channels, channels, BLOCK_BYTES);
    const { starts, offsets, values, rows } = terms;
    this.kernels.listIds(
      starts,
      offsets,
      values,
      this.copy(ids),
      rows,
      channels,
      CONVOLUTION_WIDTH * BLOCK_BYTES,
    );
    return terms;
  }

  /** A dense layer or, where `out` has fewer rows than `x`, a convolution without padding. A floor of 0 is ReLU. */
  apply(layer: Layer, x: Terms, out: Matrix, floor = 0, outBlockStride = BLOCK_BYTES): Matrix {
    for (let block = 0; block < out.columns / BLOCK; block++) {
      this.kernels.sumTerms(
        out.address + block * outBlockStride,
        out.rows,
        out.stride,
        x.starts,
        x.offsets,
        x.values,
        x.rowStep,
        x.rows - out.rows + 1,
        layer.weights + block * layer.inputs * BLOCK_BYTES,
        layer.bias + block * BLOCK_BYTES,
        floor,
      );
    }
    return out;
  }

  maxAndMean(x: Matrix, spans: Spans, out: Matrix): void {
    const [starts, lengths] = [spans.starts, spans.lengths].map((each) => this.copy(Int32Array.from(each)));
    this.kernels.poolSpans(out.address, out.stride, x.address, x.stride, starts, lengths, out.rows);
  }

  /** `gates` is the input's share of each gate, for sequences that follow one another. */
  lstm(recurrent: Layer, gates: Matrix, lengths: number[], backwards: boolean, out: Matrix): void {
    const direction = backwards ? -1 : 1;
    const starts = startsOf(lengths);
    for (const [sequence, length] of lengths.entries()) {
      const first = backwards ? starts[sequence + 1] - 1 : starts[sequence];
      this.kernels.runLstm(
        out.address + first * out.stride,
        direction * out.stride,
        gates.address + first * gates.stride,
        direction * gates.stride,
        length,
        out.columns * FLOAT,
        recurrent.weights,
      );
    }
  }

  private terms(rows: number, mostPerRow: number, rowStep: number): Terms {
    const [offsets, values] = [0, 1].map(() => this.reserve((rows * mostPerRow + LANES) * FLOAT));
    return { starts: this.reserve((rows + 1) * FLOAT), offsets, values, rows, rowStep };
  }
}
