interface Gradient {
  values: Float32Array;
  /** For an embedding table: the rows that the batch used, and their width. The others are all zero. */
  sparse?: { rows: Set<number>; width: number };
}

/** Buffers that a backward pass adds to and the optimiser empties. */
export class Gradients {
  readonly byName = new Map<string, Gradient>();

  of(name: string, length: number): Gradient {
    const gradient = this.byName.get(name) ?? { values: new Float32Array(length) };
    this.byName.set(name, gradient);
    return gradient;
  }
}

/** The stretches of a gradient that may be other than zero. */
export function rangesOf({ values, sparse }: Gradient): [from: number, to: number][] {
  return sparse
    ? [...sparse.rows].map((row) => [row * sparse.width, (row + 1) * sparse.width])
    : [[0, values.length]];
}
