import { type Tensor, tf } from '../backend/tf';

interface Attribute {
  name: string;
  type: number;
  value: number | boolean;
}

/** The part of tfjs-node's back end that runs any TensorFlow kernel. */
interface NativeBackend {
  binding: Record<'TF_ATTR_TYPE' | 'TF_ATTR_BOOL' | 'TF_FLOAT' | 'TF_INT64', number> & {
    createTensor(shape: number[], type: number, values: Int32Array): number;
    deleteTensor(id: number): void;
    executeOp(name: string, attributes: Attribute[], inputs: number[], outputs: number): unknown[];
  };
  getInputTensorIds(tensors: Tensor[]): number[];
  createOutputTensor(metadata: unknown): Tensor;
}

/**
 * Runs a float kernel that TensorFlow.js does not expose. A number among the inputs is an int64 scalar; the
 * package's own Int64Scalar is never freed, so the handle is made and deleted here.
 */
export function runNative(
  kernel: string,
  inputs: (Tensor | number)[],
  outputs: number,
  flags: Record<string, boolean> = {},
): Tensor[] {
  const backend = tf.backend() as unknown as NativeBackend;
  const { binding } = backend;
  const ids = inputs.map((input) =>
    typeof input === 'number'
      ? binding.createTensor([], binding.TF_INT64, Int32Array.of(input, 0))
      : backend.getInputTensorIds([input])[0],
  );
  const attributes = [
    { name: 'T', type: binding.TF_ATTR_TYPE, value: binding.TF_FLOAT },
    ...Object.entries(flags).map(([name, value]) => ({ name, type: binding.TF_ATTR_BOOL, value })),
  ];
  try {
    return binding
      .executeOp(kernel, attributes, ids, outputs)
      .map((output) => backend.createOutputTensor(output));
  } finally {
    ids.forEach((id, index) => typeof inputs[index] === 'number' && binding.deleteTensor(id));
  }
}
