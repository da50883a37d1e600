import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { customOp } from './custom-op';
import { indexesOf } from './rows';
import { scheduleOf } from './sequences';

/** Cuts off the rows of sequences that have ended, or adds zeros for those that are yet to start. */
function withRows(x: Tensor, rows: number): Tensor {
  const missing = rows - x.shape[0];
  if (missing === 0) return x;
  return missing < 0 ? tf.slice(x, 0, rows) : tf.concat([x, tf.fill([missing, x.shape[1] ?? 1], 0)]);
}

/** `h[t] = relu(x[t] + feedback * h[t - 1])` for each sequence, with one feedback weight a unit. */
export function recurIndependently(x: Tensor2D, feedback: Tensor, lengths: number[]): Tensor2D {
  const schedule = scheduleOf(lengths);
  const sizes = schedule.map((rows) => rows.length);
  const bySteps = (rows: Tensor, order: Tensor): Tensor[] => tf.split(kernels().gather(rows, order), sizes);
  const byRows = (steps: Tensor, order: Tensor): Tensor2D => kernels().segmentSum(steps, order, x.shape[0]);

  return customOp([x, feedback], () => {
    const rowOrder = indexesOf(schedule.flat());
    const states = bySteps(x, rowOrder);
    const given: Tensor[] = [tf.zerosLike(states[0])];
    states.forEach((input, step) => {
      if (step > 0) given[step] = withRows(states[step - 1], sizes[step]);
      states[step] = tf.relu(tf.add(input, tf.mul(given[step], feedback)));
    });
    const value = byRows(tf.concat(states), rowOrder);
    return {
      value,
      keep: [rowOrder, feedback, value, tf.concat(given)],
      backward(gradient, [order, weights, output, before]) {
        // Masking all steps at once leaves two operations for each.
        const ofInputs = bySteps(kernels().reluGradient(gradient, output), order);
        const passes = bySteps(tf.mul(tf.sign(output), weights), order);
        for (let step = sizes.length - 2; step >= 0; step--) {
          const carried = tf.mul(withRows(ofInputs[step + 1], sizes[step]), passes[step]);
          ofInputs[step] = tf.add(ofInputs[step], carried);
        }
        const ofSteps = tf.concat(ofInputs);
        return [byRows(ofSteps, order), tf.sum(tf.mul(ofSteps, before), 0)];
      },
    };
  });
}
