import { Failure } from '@faultline/errors';
import { Random } from '@faultline/random';

export interface NamedArray {
  shape: number[];
  values: Float32Array;
}

export type Arrays = Map<string, NamedArray>;

/** The first value of the weight at `index`. */
export type Initializer = (random: Random, shape: number[], index: number) => number;

export const zeros: Initializer = () => 0;

export function uniform(limit: number): Initializer {
  return (random) => (2 * random.next() - 1) * limit;
}

export const glorot: Initializer = (random, shape) => {
  const outputs = shape[shape.length - 1];
  const inputs = shape.slice(0, -1).reduce((product, size) => product * size, 1);
  return (2 * random.next() - 1) * Math.sqrt(6 / (inputs + outputs));
};

/**
 * One network's weights on the host, as they are stored or first drawn; `Weights` takes them to the device.
 * With a seed, a weight comes into being when an architecture first asks for it.
 */
export class Parameters {
  constructor(
    readonly arrays: Arrays = new Map(),
    private readonly seed?: string,
  ) {}

  get(name: string, shape: number[], initialize: Initializer): Float32Array {
    let array = this.arrays.get(name);
    if (!array && this.seed !== undefined) {
      const random = new Random(this.seed, name);
      const length = shape.reduce((product, size) => product * size, 1);
      array = {
        shape,
        values: Float32Array.from({ length }, (_, index) => initialize(random, shape, index)),
      };
      this.arrays.set(name, array);
    }
    if (array?.shape.join() !== shape.join()) {
      const found = array ? `is ${array.shape.join('×')}` : 'is missing';
      throw new Failure(
        'conflict',
        `the weights do not fit the settings: ${name} ${found}, and should be ${shape.join('×')}`,
      );
    }
    return array.values;
  }
}

export function copyArrays(arrays: Arrays): Arrays {
  return new Map([...arrays].map(([name, { shape, values }]) => [name, { shape, values: values.slice() }]));
}

/** Several sets of arrays as one, each name prefixed with its set's. */
export function joinArrays(sets: Record<string, Arrays>): Arrays {
  return new Map(
    Object.entries(sets).flatMap(([set, arrays]) =>
      [...arrays].map(([name, array]) => [`${set}/${name}`, array]),
    ),
  );
}

export function selectArrays(joined: Arrays, set: string | number): Arrays {
  const prefix = `${set}/`;
  return new Map(
    [...joined]
      .filter(([name]) => name.startsWith(prefix))
      .map(([name, array]) => [name.slice(prefix.length), array]),
  );
}
