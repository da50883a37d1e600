import type { Config } from '@faultline/config';
import { type EncoderShape, UNKNOWN_ID } from '@faultline/encoding';
import type { Random } from '@faultline/random';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { CONVOLUTION_WIDTH, convolve } from '../ops/convolution';
import { dropout } from '../ops/dropout';
import { embed } from '../ops/embedding';
import { type Activation, dense } from '../ops/linear';
import { normaliseRows } from '../ops/normalise';
import { attentionPool } from '../ops/pooling';
import { glorot, type Initializer, type Parameters, uniform, zeros } from './parameters';
import type { Weights } from './weights';

const smallNoise = uniform(0.05);

/** A forget gate that starts open lets gradients reach far back from the first step on. */
const openForgetGate: Initializer = (_, [size], index) => Number(Math.floor((4 * index) / size) === 1);

export function embeddingTableOf(
  parameters: Parameters,
  { embeddingSize }: Config,
  { vocabularySize }: EncoderShape,
): Float32Array {
  return parameters.get('embedding', [vocabularySize, embeddingSize], smallNoise);
}

function hideWords(tokenIds: Uint16Array, firstWordId: number, rate: number, random: Random): Uint16Array {
  const ids = tokenIds.slice();
  for (let slot = 0; slot < ids.length; slot++)
    if (ids[slot] >= firstWordId && random.next() < rate) ids[slot] = UNKNOWN_ID;
  return ids;
}

/** The layers that architectures are written in. A layer's name says which weights it uses. */
export class Network {
  /** With `noise`, it is in training: words and units are dropped at random. */
  constructor(
    readonly config: Config,
    readonly shape: EncoderShape,
    private readonly weights: Weights,
    private readonly noise?: Random,
  ) {}

  weight(name: string, shape: number[], initialize: Initializer = glorot): Tensor {
    return this.weights.get(name, shape, initialize);
  }

  /** A weight that is cut back to ±`bound` whenever a step has taken it beyond. */
  boundedWeight(name: string, shape: number[], initialize: Initializer, bound: number): Tensor {
    const weight = this.weights.get(name, shape, initialize);
    tf.tidy(() => weight.assign(tf.clipByValue(weight, -bound, bound)));
    return weight;
  }

  embed(tokenIds: Uint16Array): Tensor2D {
    const { noise, shape } = this;
    const { embeddingSize, wordDropout } = this.config;
    const ids =
      noise && wordDropout > 0 ? hideWords(tokenIds, shape.firstWordId, wordDropout, noise) : tokenIds;
    return embed(ids, shape, (rows) =>
      this.weights.rowsOf('embedding', [shape.vocabularySize, embeddingSize], smallNoise, rows),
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
    return kernels().biLstm(x, lengths, directions);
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
    return this.noise && rate > 0 ? dropout(x, rate, this.noise.below(2 ** 31)) : x;
  }
}
