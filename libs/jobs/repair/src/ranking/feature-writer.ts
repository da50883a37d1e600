import { mixHash } from '@faultline/random';

/** The inputs that are not zero. */
export interface Features {
  rows: Uint16Array;
  values: Float32Array;
}

/** Measures take the first rows, in order. Facts are hashed into the rest. */
export const MEASURE_ROWS = 128;
export const ROWS = 2 ** 14;

export const scaled = (count: number): number => Math.log1p(count) / 2;

export class FeatureWriter {
  private readonly rows: number[] = [];
  private readonly values: number[] = [];
  private nextMeasure = 0;

  measures(...values: number[]): void {
    for (const value of values) {
      // One such number would spoil every weight, without a sign.
      if (!Number.isFinite(value)) throw new Error(`measure ${this.nextMeasure} of a candidate is ${value}`);
      if (value !== 0) this.add(this.nextMeasure, value);
      this.nextMeasure++;
    }
  }

  fact(family: number, first: number, second = 0, third = 0): void {
    const hash = mixHash(mixHash(mixHash(family, first), second), third) >>> 0;
    this.add(MEASURE_ROWS + (hash % (ROWS - MEASURE_ROWS)), 1);
  }

  finish(): Features {
    return { rows: new Uint16Array(this.rows), values: new Float32Array(this.values) };
  }

  private add(row: number, value: number): void {
    this.rows.push(row);
    this.values.push(value);
  }
}
