import { presetNames } from '@faultline/config';
import { tf } from '@faultline/network';
import { onEachBackend } from '@faultline/network/testing';
import { expect, it, vi } from 'vitest';
import { initialState } from './state';
import { syntheticRun } from './synthetic.test-support';
import { train } from './train';

/** Each has a float32 GPU kernel in TensorFlow 2.9.1. Look an operation up in its source before you add it. */
const HAVE_GPU_KERNELS = `Abs Add AddN BatchMatMulV2 BlockLSTMGradV2 BlockLSTMV2 Cast ConcatV2 Conv2D Cos
  Equal Exp Fill Floor GatherV2 InplaceUpdate Log Log1p Maximum Mean Minimum Mul Neg
  Pack Range RealDiv Relu ReluGrad Reshape ReverseV2 Rsqrt Sigmoid Sign Sin Slice
  Softmax SparseSegmentSumGrad SparseSegmentSumWithNumSegments SplitV Sqrt Square
  StatelessRandomUniform Sub Sum Tanh Tile Transpose UnsortedSegmentMax
  UnsortedSegmentSum ZerosLike`.split(/\s+/);

/** The bytes that cross to and from the back end in the second and third steps, and the operations that those run. */
async function watchTwoSteps(preset: string, width: number, vocabularySize: number) {
  const run = syntheticRun(
    preset,
    { width, embeddingSize: width, dropout: 0.1, wordDropout: 0.1 },
    vocabularySize,
  );
  const backend = tf.backend() as ReturnType<typeof tf.backend> & {
    binding?: { executeOp(...args): unknown };
  };
  // Some of WebAssembly's own kernels copy within its heap by way of `readSync`. Ours would go through the engine.
  const reader = backend.binding ? backend : tf.engine();
  const [writes, reads, lateReads] = [
    vi.spyOn(backend, 'write'),
    vi.spyOn(reader, 'readSync'),
    vi.spyOn(reader, 'read'),
  ];
  const [operations, { binding }] = [new Set<string>(), backend];
  if (binding) {
    const executeOp = (name: string, ...rest) => {
      operations.add(name);
      return binding.executeOp(name, ...rest);
    };
    backend.binding = Object.create(binding, { executeOp: { value: executeOp } });
  }
  const instances = vi.spyOn(run.train, 'read');
  const bytesOf = (arrays) => arrays.reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
  const tensors: number[] = [];
  let seen;
  run.afterStep = async ({ position: { step } }) => {
    tensors.push(tf.memory().numTensors);
    if (step === 1) for (const spy of [writes, reads, lateReads, instances]) spy.mockClear();
    if (step !== 3) return;
    seen = {
      up: bytesOf(writes.mock.calls.map(([values]) => values)),
      down: bytesOf(reads.mock.results.map(({ value }) => value)),
      lateReads: lateReads.mock.calls.length,
      batches: bytesOf(instances.mock.results.map(({ value }) => value)),
    };
  };
  try {
    await train(run, initialState());
  } finally {
    vi.restoreAllMocks();
    if (binding) backend.binding = binding;
  }
  return { ...seen, tensors, operations };
}

onEachBackend(() => {
  it.each(presetNames)(
    'in a step of %s, only the batch goes up and only the loss comes down',
    async (preset) => {
      const before = tf.memory().numTensors;
      const small = await watchTwoSteps(preset, 4, 30);
      const large = await watchTwoSteps(preset, 32, 3000);
      expect([large.down, large.lateReads]).toEqual([2 * Float32Array.BYTES_PER_ELEMENT, 0]);
      // Weights, activations or masks would grow with the network. The Transformer has one wavelength for two columns.
      expect(large.up - small.up).toBe(preset === 'transformer' ? 2 * 2 * (32 - 4) : 0);
      // A stored id takes two bytes. It goes up as int32, with the indexes that lay it out for each layer.
      expect(large.up).toBeGreaterThan(0);
      expect(large.up).toBeLessThan(50 * large.batches);
      expect(new Set(large.tensors).size).toBe(1);
      expect(tf.memory().numTensors).toBe(before);
      expect(HAVE_GPU_KERNELS).toEqual(expect.arrayContaining([...large.operations]));
    },
  );
});
