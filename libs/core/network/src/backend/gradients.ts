import { requireModule, type Tensor, tf } from './tf';

/** TensorFlow.js's own gradient multiplies by a tensor of ones that it makes on the host, as large as the input. */
function spreadOnDevice(kernelName: 'Sum' | 'Mean'): void {
  tf.unregisterGradient(kernelName);
  tf.registerGradient({
    kernelName,
    inputsToSave: ['x'],
    gradFunc: (gradient, [x], { axis }) => ({
      x() {
        const axes = tf.util.parseAxisParam(axis as number[], x.shape);
        const reduced = x.shape.map((size, index) => (axes.includes(index) ? 1 : size));
        const kept = tf.reshape(gradient as Tensor, reduced);
        return tf.mul(kept, tf.fill(x.shape, kernelName === 'Mean' ? kept.size / x.size : 1));
      },
    }),
  });
}

let areLoaded = false;

/** The gradients of the core operations are published only as part of tfjs-layers. Scoring needs none. */
export function loadGradients(): void {
  if (areLoaded) return;
  if (!tf.getGradient('Add')) requireModule('@tensorflow/tfjs-layers');
  spreadOnDevice('Sum');
  spreadOnDevice('Mean');
  areLoaded = true;
}
