import type { Config } from '@faultline/config';
import { type Arrays, Parameters, sigmoid, zeros } from '@faultline/network';
import { BLOCK, LANES, type Layer, SimdLayers } from '../kernels/layers';

export type Direction = 'forwards' | 'backwards';

/** The network after some pieces. What follows from it is worked out once, when it is first asked for. */
export interface Reading {
  hidden: Float32Array;
  cells: Float32Array;
  chances?: Float32Array;
  next?: Map<number, Reading>;
}

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** The architecture `language` on the SIMD kernels, a piece at a time. A test holds the two to the same loss. */
export class Reader {
  private readonly simd = new SimdLayers();
  private readonly table: Float32Array;
  private readonly output: Layer;
  private readonly layers: Record<Direction, { gates: Layer; guess: Layer }>;

  constructor(
    private readonly config: Pick<Config, 'width' | 'embeddingSize'>,
    private readonly pieces: number,
    arrays: Arrays,
  ) {
    const { width, embeddingSize } = config;
    const parameters = new Parameters(arrays);
    const layerOf = (name: string, inputs: number, outputs: number): Layer =>
      this.simd.layer(
        parameters.get(`${name}/kernel`, [inputs, outputs], zeros),
        parameters.get(`${name}/bias`, [outputs], zeros),
      );
    const layersOf = (direction: Direction): { gates: Layer; guess: Layer } => ({
      gates: layerOf(`reader/${direction}`, embeddingSize + width, 4 * width),
      guess: layerOf(`guess/${direction}`, width, embeddingSize),
    });
    this.layers = { forwards: layersOf('forwards'), backwards: layersOf('backwards') };
    this.table = parameters.get('embedding', [pieces, embeddingSize], zeros);
    const columns = this.table.map(
      (_, at) => this.table[(at % pieces) * embeddingSize + Math.floor(at / pieces)],
    );
    this.output = this.simd.layer(columns, parameters.get('bias', [pieces], zeros));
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
    const guess = this.apply(this.layers[direction].guess, reading.hidden, this.config.embeddingSize);
    const scores = this.apply(this.output, guess, this.pieces);
    let [most, total] = [-Infinity, 0];
    for (let at = 0; at < scores.length; at++) if (scores[at] > most) most = scores[at];
    for (let at = 0; at < scores.length; at++) total += scores[at] = Math.exp(scores[at] - most);
    for (let at = 0; at < scores.length; at++) scores[at] /= total;
    return (reading.chances = scores);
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
    const { width, embeddingSize } = this.config;
    const input = new Float32Array(embeddingSize + width);
    input.set(this.table.subarray(piece * embeddingSize, (piece + 1) * embeddingSize));
    input.set(last.hidden, embeddingSize);
    const gates = this.apply(this.layers[direction].gates, input, 4 * width);
    const [hidden, cells] = [new Float32Array(width), new Float32Array(width)];
    for (let unit = 0; unit < width; unit++) {
      const written = sigmoid(gates[unit]) * Math.tanh(gates[2 * width + unit]);
      cells[unit] = written + sigmoid(gates[width + unit]) * last.cells[unit];
      hidden[unit] = sigmoid(gates[3 * width + unit]) * Math.tanh(cells[unit]);
    }
    return { hidden, cells };
  }

  private apply(layer: Layer, input: Float32Array, outputs: number): Float32Array {
    const { simd } = this;
    return simd.scoped(() => {
      const terms = simd.nonZeros(
        simd.fill(simd.matrix(1, roundUp(input.length, LANES)), input, input.length),
      );
      const { address } = simd.apply(layer, terms, simd.matrix(1, roundUp(outputs, BLOCK)), -Infinity);
      return simd.floatsAt(address, outputs).slice();
    });
  }
}
