import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { customOp, valuesOf } from './custom-op';
import { startsOf } from './rows';

/** `h[t] = relu(x[t] + feedback * h[t - 1])` for each sequence, with one feedback weight a unit. */
export function recurIndependently(x: Tensor2D, feedback: Tensor, lengths: number[]): Tensor2D {
  const [, width] = x.shape;
  const starts = new Set(startsOf(lengths));
  return customOp([x, feedback], () => {
    const [states, weights] = [valuesOf(x).slice(), valuesOf(feedback)];
    for (let row = 0, at = 0; row < x.shape[0]; row++) {
      const continues = !starts.has(row);
      for (let unit = 0; unit < width; unit++, at++)
        states[at] = Math.max(0, states[at] + (continues ? weights[unit] * states[at - width] : 0));
    }
    return {
      value: tf.tensor2d(states, x.shape),
      backward(gradient) {
        const [ofInputs, ofWeights] = [valuesOf(gradient).slice(), new Float32Array(width)];
        for (let row = x.shape[0] - 1; row >= 0; row--) {
          const continues = !starts.has(row);
          for (let unit = 0, at = row * width; unit < width; unit++, at++) {
            ofInputs[at] *= Number(states[at] > 0);
            if (!continues) continue;
            ofWeights[unit] += ofInputs[at] * states[at - width];
            ofInputs[at - width] += ofInputs[at] * weights[unit];
          }
        }
        return [tf.tensor2d(ofInputs, x.shape), tf.tensor1d(ofWeights)];
      },
    };
  });
}
