import { loadGradients } from '../backend/gradients';
import type { Scalar, Variable } from '../backend/tensor-types';
import { type Tensor, type Tensor2D, tf } from '../backend/tf';
import { kernels } from '../kernels/kernels';
import { valuesOf } from '../ops/custom-op';
import { indexesOf } from '../ops/rows';
import type { Arrays, Initializer, Parameters } from './parameters';

export interface Gradient {
  name: string;
  weight: Variable;
  values: Tensor;
  /** For a table: the rows that `values` is about. The others were not used. */
  rows?: Int32Array;
}

/** One network's weights on the device. Each goes up when it is first asked for, and stays there. */
export class Weights {
  private readonly variables = new Map<string, Variable>();
  /** While a loss is differentiated: what it is differentiated by, and which of those are rows of a table. */
  private pass?: { leaves: Tensor[]; lookUps: Map<string, { rows: Int32Array; leaf: Tensor }> };

  constructor(private readonly parameters: Parameters) {}

  get(name: string, shape: number[], initialize: Initializer): Variable {
    const values = this.parameters.get(name, shape, initialize);
    const variable = this.variables.get(name) ?? tf.tidy(() => tf.variable(tf.tensor(values, shape)));
    this.variables.set(name, variable);
    return variable;
  }

  /** Distinct rows of a table, whose gradient then covers those rows alone. A pass may not use it in another way. */
  rowsOf(name: string, shape: number[], initialize: Initializer, rows: Int32Array): Tensor2D {
    if (this.pass?.lookUps.has(name)) throw new Error(`${name} is looked up twice in one pass`);
    const leaf = kernels().gather(this.get(name, shape, initialize), indexesOf(rows));
    this.pass?.lookUps.set(name, { rows, leaf });
    this.pass?.leaves.push(leaf);
    return leaf;
  }

  /** The first call runs `lossOf` once more, to learn which weights there are. So it must not have side effects. */
  differentiate(lossOf: () => Scalar): { loss: Scalar; gradients: Gradient[] } {
    loadGradients();
    if (this.variables.size === 0) tf.dispose(tf.tidy(lossOf));
    const leaves: Tensor[] = [...this.variables.values()];
    const { lookUps } = (this.pass = {
      leaves,
      lookUps: new Map<string, { rows: Int32Array; leaf: Tensor }>(),
    });
    try {
      // The engine reads `leaves` after the forward pass, so it sees the rows that were looked up in it.
      const { value: loss, grads } = tf.engine().gradients(lossOf, leaves, undefined, true);
      const gradientOf = (leaf: Tensor): Tensor | undefined => grads[leaves.indexOf(leaf)];
      const gradients = [...this.variables].map(([name, weight]) => {
        const { rows, leaf = weight } = lookUps.get(name) ?? {};
        if (rows && gradientOf(weight)) throw new Error(`${name} is used both whole and by its rows`);
        return { name, weight, rows, values: gradientOf(leaf) ?? tf.fill(leaf.shape, 0) };
      });
      return { loss, gradients };
    } finally {
      this.pass = undefined;
    }
  }

  /** A copy on the host. */
  read(): Arrays {
    const arrays = new Map(this.parameters.arrays);
    for (const [name, variable] of this.variables)
      arrays.set(name, { shape: variable.shape, values: valuesOf(variable) });
    return arrays;
  }

  dispose(): void {
    for (const variable of this.variables.values()) variable.dispose();
    this.variables.clear();
  }
}
