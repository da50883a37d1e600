import { type GradSaveFunc, type Tensor, tf } from '../backend/tf';

interface Forward<Output extends Tensor> {
  value: Output;
  /** Tensors that `backward` needs. Any other is freed before it runs. */
  keep?: Tensor[];
  /** One gradient an input. */
  backward: (gradient: Output, kept: Tensor[]) => Tensor[];
}

/** An operation with a gradient of its own. */
export function customOp<Output extends Tensor>(inputs: Tensor[], forward: () => Forward<Output>): Output {
  return tf.customGrad((...args) => {
    const { value, keep = [], backward } = forward();
    (args.at(-1) as GradSaveFunc)(keep);
    return { value, gradFunc: backward };
  })(...inputs);
}

export const valuesOf = (tensor: Tensor): Float32Array => tensor.dataSync() as Float32Array;
