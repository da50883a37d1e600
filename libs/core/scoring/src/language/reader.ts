import type { Config } from '@faultline/config';
import { type Arrays, Parameters, zeros } from '@faultline/network';
import { BLOCK, columnsOf, FLOAT, LANES, type Layer, type Matrix, SimdLayers } from '../kernels/layers';

export type Direction = 'forwards' | 'backwards';

/** The network after some pieces. What follows from it is worked out once, when it is first asked for. */
export interface Reading {
  hidden: Float32Array;
  cells: Float32Array;
  chances?: Float32Array;
  next?: Map<number, Reading>;
}

interface Dense {
  layer: Layer;
  outputs: number;
}

const NOTHING: Float32Array = new Float32Array();

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** The architecture `language` on the SIMD kernels, a piece at a time. A test holds the two to the same loss. */
export class Reader {
  private readonly simd = new SimdLayers();
  private readonly table: Float32Array;
  private readonly output: Dense;
  private readonly layers: Record<Direction, { gates: Dense; guess: Dense }>;

  constructor(
    private readonly config: Pick<Config, 'width' | 'embeddingSize'>,
    private readonly pieces: number,
    arrays: Arrays,
  ) {
    const { width, embeddingSize } = config;
    const parameters = new Parameters(arrays);
    const layerOf = (name: string, inputs: number, outputs: number): Dense => ({
      outputs,
      layer: this.simd.layer(
        parameters.get(`${name}/kernel`, [inputs, outputs], zeros),
        parameters.get(`${name}/bias`, [outputs], zeros),
      ),
    });
    const layersOf = (direction: Direction): { gates: Dense; guess: Dense } => ({
      gates: layerOf(`reader/${direction}`, embeddingSize + width, 4 * width),
      guess: layerOf(`guess/${direction}`, width, embeddingSize),
    });
    this.layers = { forwards: layersOf('forwards'), backwards: layersOf('backwards') };
    this.table = parameters.get('embedding', [pieces, embeddingSize], zeros);
    const columns = this.table.map(
      (_, at) => this.table[(at % pieces) * embeddingSize + Math.floor(at / pieces)],
    );
    this.output = {
      outputs: pieces,
      layer: this.simd.layer(columns, parameters.get('bias', [pieces], zeros)),
    };
  }

  /** Reads pieces from a blank state, in the order given. */
  start(pieces: number[], direction: Direction): Reading {
    const blank = new Float32Array(this.config.width);
    return pieces.reduce<Reading>((last, piece) => this.step(last, piece, direction), {
      hidden: blank,
      cells: blank,
    });
  }

  after(reading: Reading, piece: number, direction: Direction): Reading {
    const next = reading.next?.get(piece) ?? this.step(reading, piece, direction);
    (reading.next ??= new Map()).set(piece, next);
    return next;
  }

  /** Of each piece coming next. */
  chancesAt(reading: Reading, direction: Direction): Float32Array {
    if (reading.chances) return reading.chances;
    const { simd, pieces } = this;
    return (reading.chances = simd.scoped(() => {
      const guess = this.apply(this.layers[direction].guess, this.rowOf(reading.hidden));
      const { address, columns } = this.apply(
        this.output,
        columnsOf(guess, 0, roundUp(this.config.embeddingSize, LANES)),
      );
      simd.floatsAt(address, columns).fill(-Infinity, pieces);
      simd.kernels.softmax(address, columns * FLOAT);
      return simd.floatsAt(address, pieces).slice();
    }));
  }

  /** Of some pieces in a row. Once it is below `floor`, it counts as 0. */
  chanceOf(from: Reading, pieces: number[], direction: Direction, floor = 0): number {
    let chance = 1;
    for (let at = 0, reading = from; at < pieces.length; at++) {
      if (chance <= floor) return 0;
      if (at > 0) reading = this.after(reading, pieces[at - 1], direction);
      chance *= this.chancesAt(reading, direction)[pieces[at]];
    }
    return chance;
  }

  private step(last: Reading, piece: number, direction: Direction): Reading {
    const { simd } = this;
    const { width, embeddingSize } = this.config;
    return simd.scoped(() => {
      const input = this.rowOf(
        this.table.subarray(piece * embeddingSize, (piece + 1) * embeddingSize),
        last.hidden,
      );
      const gates = this.apply(this.layers[direction].gates, input);
      const [hidden, cells] = [simd.reserve(width * FLOAT), simd.copy(last.cells)];
      simd.kernels.applyGates(hidden, cells, gates.address, width * FLOAT);
      return { hidden: simd.floatsAt(hidden, width).slice(), cells: simd.floatsAt(cells, width).slice() };
    });
  }

  /** The two side by side, and then zeros up to a whole number of lanes. */
  private rowOf(first: Float32Array, second = NOTHING): Matrix {
    const row = this.simd.matrix(1, roundUp(first.length + second.length, LANES));
    const floats = this.simd.floatsAt(row.address, row.columns).fill(0, first.length + second.length);
    floats.set(first);
    floats.set(second, first.length);
    return row;
  }

  private apply({ layer, outputs }: Dense, input: Matrix): Matrix {
    const { simd } = this;
    return simd.apply(layer, simd.nonZeros(input), simd.matrix(1, roundUp(outputs, BLOCK)), -Infinity);
  }
}
