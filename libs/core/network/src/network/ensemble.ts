import type { Config } from '@faultline/config';
import type { EncoderShape, Segment } from '@faultline/encoding';
import type { Blueprint, ScoreMembers } from '../architectures/architecture';
import { architectureOf } from '../architectures/table';
import { tf } from '../backend/tf';
import { valuesOf } from '../ops/custom-op';
import { Network } from './network';
import { type Arrays, Parameters, selectArrays } from './parameters';
import { Weights } from './weights';

/** Bounds the memory of one pass, and how long it keeps a server from other work. */
export const TOKENS_PER_PASS = 16_000;

export function membersOf(weights: Arrays): Arrays[] {
  const members = new Set([...weights.keys()].map((name) => Number(name.split('/')[0])));
  return [...members].sort((a, b) => a - b).map((member) => selectArrays(weights, member));
}

/** A quicker way to an architecture's logits, which cannot train. Undefined if it does not suit these sizes. */
export type Shortcut = (blueprint: Blueprint, members: Parameters[]) => ScoreMembers | undefined;

/** One or more networks of one architecture, whose logits are averaged. */
export class Ensemble {
  private readonly weights: Weights[];
  private readonly scoreMembers: ScoreMembers;

  constructor(
    config: Config,
    private readonly shape: EncoderShape,
    members: Arrays[],
    shortcut?: Shortcut,
  ) {
    const architecture = architectureOf(config);
    const parameters = members.map((arrays) => new Parameters(arrays));
    const quicker = shortcut?.({ config, shape }, parameters);
    this.weights = quicker ? [] : parameters.map((each) => new Weights(each));
    const networks = this.weights.map((weights) => new Network(config, shape, weights));
    this.scoreMembers =
      quicker ??
      ((segments) =>
        networks.map((network) => tf.tidy(() => valuesOf(architecture.forward(network, segments)))));
  }

  /** For each segment, one logit a line. */
  logitsOf(segments: Segment[]): Float32Array[] {
    const results: Float32Array[] = [];
    for (let from = 0, to = 0; from < segments.length; from = to) {
      for (let tokens = 0; to < segments.length && tokens < TOKENS_PER_PASS; to++) {
        tokens += segments[to].tokenIds.length / this.shape.channels;
      }
      const pass = segments.slice(from, to);
      const logits = this.runPass(pass);
      let line = 0;
      for (const { lineLengths } of pass) results.push(logits.subarray(line, (line += lineLengths.length)));
    }
    return results;
  }

  dispose(): void {
    for (const weights of this.weights) weights.dispose();
  }

  private runPass(segments: Segment[]): Float32Array {
    const each = this.scoreMembers(segments);
    return each[0].map((_, line) => each.reduce((sum, logits) => sum + logits[line], 0) / each.length);
  }
}
