import { Earliness, type Estimate, precisionOfFirst } from '@faultline/metrics';
import type { LabelledSnapshot } from './snapshot';

export const FIRST_FUNCTIONS = 20;

/** Which lines were fixed, and which belong together. */
export interface Outcome extends Pick<LabelledSnapshot, 'functionOf'> {
  fixes: { lines: number[] }[];
}

/** One way to order a snapshot's lines. A function's rank is the sum over its lines. */
export class Order {
  readonly lines: Earliness;
  readonly functionScores: Float64Array;

  constructor(
    readonly scores: Float64Array,
    private readonly outcome: Outcome,
  ) {
    const { functionOf, fixes } = outcome;
    this.lines = new Earliness(
      scores,
      fixes.map(({ lines }) => lines),
    );
    this.functionScores = new Float64Array((functionOf.at(-1) ?? -1) + 1);
    for (const [line, score] of scores.entries()) this.functionScores[functionOf[line]] += score;
  }

  functionsFixed(): Estimate {
    const { functionOf, fixes } = this.outcome;
    const labels = new Uint8Array(this.functionScores.length);
    for (const { lines } of fixes) for (const line of lines) labels[functionOf[line]] = 1;
    return precisionOfFirst({ scores: this.functionScores, labels }, FIRST_FUNCTIONS);
  }
}
