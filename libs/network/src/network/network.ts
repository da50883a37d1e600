import type { Config } from '@faultline/config';
import { type EncoderShape, UNKNOWN_ID } from '@faultline/encoding';
import type { Random } from '@faultline/random';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { attentionPool } from '../ops/attention-pooling';
import { CONVOLUTION_WIDTH, convolve } from '../ops/convolution';
import { customOp, valuesOf } from '../ops/custom-op';
import { EmbeddingLookUp } from '../ops/embedding';
import { type Activation, dense } from '../ops/linear';
import { biLstm } from '../ops/lstm';
import { normaliseRows } from '../ops/normalise';
import type { Gradients } from './gradients';
import { glorot, type Initializer, type Parameters, uniform, zeros } from './parameters';

interface TrainingPass {
  random: Random;
  gradients: Gradients;
  /** Every weight is made from this tensor, so that differentiating by it sends each weight its gradient. */
  anchor: Tensor;
}

/** A forget gate that starts open lets gradients reach far back from the first step on. */
const openForgetGate: Initializer = (_, [size], index) => Number(Math.floor((4 * index) / size) === 1);

export function embeddingTableOf(
  parameters: Parameters,
  { embeddingSize }: Config,
  { vocabularySize }: EncoderShape,
): Float32Array {
  return parameters.get('embedding', [vocabularySize, embeddingSize], uniform(0.05));
}

function hideWords(tokenIds: Uint16Array, firstWordId: number, rate: number, random: Random): Uint16Array {
  const ids = tokenIds.slice();
  for (let slot = 0; slot < ids.length; slot++)
    if (ids[slot] >= firstWordId && random.next() < rate) ids[slot] = UNKNOWN_ID;
  return ids;
}

/** The layers that architectures are written in. A layer's name says which weights it uses. */
export class Network {
  private readonly constants = new Map<string, Tensor>();

  constructor(
    readonly config: Config,
    readonly shape: EncoderShape,
    private readonly parameters: Parameters,
    private readonly training?: TrainingPass,
  ) {}

  weight(name: string, shape: number[], initialize: Initializer = glorot): Tensor {
    const { training } = this;
    const values = this.parameters.get(name, shape, initialize);
    if (!training) {
      const constant = this.constants.get(name) ?? tf.keep(tf.tensor(values, shape));
      this.constants.set(name, constant);
      return constant;
    }
    return this.source(
      training,
      () => tf.tensor(values, shape),
      (gradient) => {
        const sums = training.gradients.of(name, values.length).values;
        const slopes = valuesOf(gradient);
        for (let index = 0; index < sums.length; index++) sums[index] += slopes[index];
      },
    );
  }

  /** A weight that is cut back to ±`bound` whenever a step has taken it beyond. */
  boundedWeight(name: string, shape: number[], initialize: Initializer, bound: number): Tensor {
    const values = this.parameters.get(name, shape, initialize);
    values.forEach((value, index) => (values[index] = Math.max(-bound, Math.min(bound, value))));
    return this.weight(name, shape, initialize);
  }

  embed(tokenIds: Uint16Array): Tensor2D {
    const { training } = this;
    const { embeddingSize: width, wordDropout } = this.config;
    const { channels, firstWordId } = this.shape;
    const table = embeddingTableOf(this.parameters, this.config, this.shape);
    const ids =
      training && wordDropout > 0 ? hideWords(tokenIds, firstWordId, wordDropout, training.random) : tokenIds;
    const lookUp = new EmbeddingLookUp(table, width, ids, channels);
    if (!training) return lookUp.forward();
    return this.source(
      training,
      () => lookUp.forward(),
      (ofSums) => {
        const gradient = training.gradients.of('embedding', table.length);
        lookUp.backward(ofSums, gradient.values);
        const { rows } = (gradient.sparse ??= { rows: new Set(), width });
        for (const row of lookUp.rows) rows.add(row);
      },
    );
  }

  dense(name: string, x: Tensor2D, units: number, activation: Activation = 'linear'): Tensor2D {
    return dense(
      x,
      this.weight(`${name}/kernel`, [x.shape[1], units]),
      this.weight(`${name}/bias`, [units], zeros),
      activation,
    );
  }

  convolve(name: string, x: Tensor2D, units: number): Tensor2D {
    const kernel = this.weight(`${name}/kernel`, [CONVOLUTION_WIDTH, x.shape[1], units]);
    return convolve(x, kernel, this.weight(`${name}/bias`, [units], zeros));
  }

  /** Both directions over each sequence, side by side: forwards, then backwards. */
  biLstm(name: string, x: Tensor2D, lengths: number[], units: number): Tensor2D {
    const directions = ['forwards', 'backwards'].map((direction) => ({
      kernel: this.weight(`${name}/${direction}/kernel`, [x.shape[1] + units, 4 * units]),
      bias: this.weight(`${name}/${direction}/bias`, [4 * units], openForgetGate),
    }));
    return biLstm(x, lengths, directions);
  }

  /** One row for each sequence: the mean of its rows, weighted by how much each is found to matter. */
  attend(name: string, x: Tensor2D, lengths: number[]): Tensor2D {
    return attentionPool(
      x,
      this.dense(`${name}/importance`, tf.tanh(this.dense(name, x, x.shape[1])), 1),
      lengths,
    );
  }

  normalise(name: string, x: Tensor2D): Tensor2D {
    return normaliseRows(
      x,
      this.weight(`${name}/gain`, [x.shape[1]], () => 1),
    );
  }

  dropout(x: Tensor2D): Tensor2D {
    const rate = this.config.dropout;
    if (!this.training || rate === 0) return x;
    const mask = new Float32Array(x.size);
    for (let index = 0; index < mask.length; index++)
      mask[index] = this.training.random.next() < rate ? 0 : 1 / (1 - rate);
    return tf.mul(x, tf.tensor2d(mask, x.shape));
  }

  dispose(): void {
    tf.dispose([...this.constants.values()]);
    this.constants.clear();
  }

  private source<T extends Tensor>(
    { anchor }: TrainingPass,
    make: () => T,
    receive: (gradient: Tensor) => void,
  ): T {
    return customOp([anchor], () => ({
      value: make(),
      backward(gradient) {
        receive(gradient);
        return [tf.scalar(0)];
      },
    }));
  }
}
