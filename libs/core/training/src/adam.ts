import type { Config } from '@faultline/config';
import {
  type Arrays,
  type Gradient,
  indexesOf,
  kernels,
  type Scalar,
  type Tensor,
  tf,
  valuesOf,
  type Variable,
} from '@faultline/network';

const [BETA_1, BETA_2, EPSILON] = [0.9, 0.999, 1e-7];
const KINDS = ['mean', 'square'];

export type AdamSettings = Pick<Config, 'weightDecay' | 'clipNorm'>;

/** The running mean and mean square of some weights' gradients, one weight after another. */
interface Moments {
  weights: Pick<Gradient, 'name' | 'weight'>[];
  variables: Variable[];
}

const flat = (tensor: Tensor): Tensor => (tensor.rank === 1 ? tensor : tf.reshape(tensor, [tensor.size]));

/** Adam's new mean and mean square, and how far the weights move. */
function advance(gradient: Tensor, [mean, square]: Tensor[], rate: number): Tensor[] {
  const nextMean = tf.add(tf.mul(mean, BETA_1), tf.mul(gradient, 1 - BETA_1));
  const nextSquare = tf.add(tf.mul(square, BETA_2), tf.mul(tf.square(gradient), 1 - BETA_2));
  return [nextMean, nextSquare, tf.div(tf.mul(nextMean, rate), tf.add(tf.sqrt(nextSquare), EPSILON))];
}

/**
 * Adam with decoupled weight decay, on the device. Of a table, only the rows that the batch used are updated, so a
 * step's cost does not grow with the vocabulary. All other weights are updated as one vector, because launching an
 * operation costs more than running it on a small weight.
 */
export class Adam {
  /** By the name of their first weight. */
  private readonly moments = new Map<string, Moments>();

  /** `stored` is what `read` gave, for a run that continues. */
  constructor(
    private readonly settings: AdamSettings,
    private readonly stored: Arrays = new Map(),
  ) {}

  /** `step` counts from 1. Returns the gradients' norm before clipping. */
  update(gradients: Gradient[], step: number, rate: number): Scalar {
    const { clipNorm, weightDecay } = this.settings;
    const corrected = (rate * Math.sqrt(1 - BETA_2 ** step)) / (1 - BETA_1 ** step);
    const decayed = (weight: Tensor): Tensor =>
      weightDecay > 0 && weight.rank > 1 ? tf.mul(weight, 1 - rate * weightDecay) : weight;

    return tf.tidy(() => {
      const [dense, tables] = [gradients.filter(({ rows }) => !rows), gradients.filter(({ rows }) => rows)];
      const joined = dense.length > 0 ? [tf.concat(dense.map(({ values }) => flat(values)))] : [];
      const all = [...joined, ...tables.map(({ values }) => values)];
      const norm = tf.sqrt(tf.addN(all.map((values) => tf.sum<Scalar>(tf.square(values)))));
      const scale = clipNorm === null ? undefined : tf.div(clipNorm, tf.maximum(norm, clipNorm));
      const clipped = (values: Tensor): Tensor => (scale ? tf.mul(values, scale) : values);

      for (const values of joined) {
        const moments = this.momentsOf(dense, [values.size]);
        const next = advance(clipped(values), moments, corrected);
        moments.forEach((moment, kind) => moment.assign(next[kind]));
        const sizes = dense.map(({ weight }) => weight.size);
        tf.split(next[2], sizes).forEach((move, index) => {
          const { weight } = dense[index];
          weight.assign(tf.sub(decayed(weight), weight.rank === 1 ? move : tf.reshape(move, weight.shape)));
        });
      }
      for (const table of tables) {
        const rows = indexesOf(table.rows ?? []);
        const variables = [...this.momentsOf([table], table.weight.shape), table.weight];
        const used = variables.map((variable) => kernels().gather(variable, rows));
        const [mean, square, move] = advance(clipped(table.values), used, corrected);
        [mean, square, tf.sub(decayed(used[2]), move)].forEach((next, index) =>
          variables[index].assign(kernels().replaceRows(variables[index], rows, next)),
        );
      }
      return norm;
    });
  }

  /** A copy of the moments on the host, as `mean/NAME` and `square/NAME`. */
  read(): Arrays {
    const arrays = new Map(this.stored);
    for (const { weights, variables } of this.moments.values()) {
      KINDS.forEach((kind, index) => {
        const all = valuesOf(variables[index]);
        let offset = 0;
        for (const { name, weight } of weights) {
          arrays.set(`${kind}/${name}`, {
            shape: weight.shape,
            values: all.slice(offset, offset + weight.size),
          });
          offset += weight.size;
        }
      });
    }
    return arrays;
  }

  dispose(): void {
    for (const { variables } of this.moments.values()) tf.dispose(variables);
    this.moments.clear();
  }

  private momentsOf(gradients: Gradient[], shape: number[]): Variable[] {
    const known = this.moments.get(gradients[0].name);
    if (known) return known.variables;
    const weights = gradients.map(({ name, weight }) => ({ name, weight }));
    const variables = KINDS.map((kind) => {
      const all = new Float32Array(tf.util.sizeFromShape(shape));
      let offset = 0;
      for (const { name, weight } of weights) {
        all.set(this.stored.get(`${kind}/${name}`)?.values ?? [], offset);
        offset += weight.size;
      }
      return tf.variable(tf.tensor(all, shape), false);
    });
    this.moments.set(weights[0].name, { weights, variables });
    return variables;
  }
}
