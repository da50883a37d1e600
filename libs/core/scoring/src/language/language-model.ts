import type { Config } from '@faultline/config';
import { LanguageEncoder, loadEncoder } from '@faultline/encoding';
import { InputError } from '@faultline/errors';
import { JavaParser, lex } from '@faultline/java';
import { type Checkpoint, membersOf, unpackArrays } from '@faultline/network';
import type { DataRecord } from '@faultline/proto';
import { parseRecord } from '@faultline/records';
import { BeamSearch, type Completion } from './beam-search';
import { LineReading } from './line-reading';
import { measure, type TokenOutcome } from './measure';
import { Predictors } from './next-token';
import { Reader } from './reader';

export interface CompletionRequest {
  prefix: string;
  suffix?: string;
  /** The suffix is only context, and need not follow at once. */
  continues?: boolean;
  /** 1 unless given. For a gap it is the most that may fill it, and 8 unless given. */
  tokens?: number;
  /** 5 unless given. */
  top?: number;
  /** The only words that can come first, as a compiler knows them after a dot. */
  members?: string[];
}

export const COMPLETION_DEFAULTS = { tokens: 1, gapTokens: 8, top: 5 };
export const COMPLETION_LIMITS = { tokens: 64, top: 50 };

export const isLanguageModel = ({ encoder }: Config): boolean => encoder === 'language';

/** A network over byte pairs, mixed with n-grams of the corpus and of the file at hand. It needs no TensorFlow. */
export class LanguageModel {
  private constructor(
    readonly reference: string,
    private readonly predictors: Predictors,
    private readonly parser: JavaParser,
  ) {}

  static async load(reference: string, { manifest, files }: Checkpoint): Promise<LanguageModel> {
    const parser = JavaParser.load();
    const encoder = loadEncoder(files['encoder.json.br']);
    if (!(encoder instanceof LanguageEncoder))
      throw new InputError(
        `${reference} scores lines, and is no language model: train one with --preset language`,
      );
    const [weights] = membersOf(unpackArrays(files['weights.bin'], `the weights of ${reference}`).arrays);
    const reader = new Reader(manifest.config, encoder.pieces.size, weights);
    return new LanguageModel(reference, new Predictors(encoder, reader), await parser);
  }

  /** Yields the best completions so far after each token. The last value is final. */
  complete({
    prefix,
    suffix = '',
    continues,
    top = COMPLETION_DEFAULTS.top,
    ...request
  }: CompletionRequest): Generator<Completion[]> {
    const isGap = !continues && lex(suffix).length > 0;
    const search = {
      prefix,
      suffix,
      isGap,
      members: request.members,
      top,
      tokens: request.tokens ?? (isGap ? COMPLETION_DEFAULTS.gapTokens : COMPLETION_DEFAULTS.tokens),
    };
    for (const name of ['tokens', 'top'] as const) {
      if (!Number.isInteger(search[name]) || search[name] < 1 || search[name] > COMPLETION_LIMITS[name])
        throw new InputError(
          `${name} must be a whole number from 1 to ${COMPLETION_LIMITS[name]}, not ${search[name]}`,
        );
    }
    return new BeamSearch(this.predictors, this.parser, search).steps();
  }

  /** For judging many changes to one line. Each list holds tokens as they are written. */
  readLine(before: string[], line: string[], after: string[]): LineReading {
    return new LineReading(this.predictors, before, line, after);
  }

  /** How well each of a seeded sample of the tokens in a record's function bodies is foretold. */
  measure(record: Omit<DataRecord, 'origin'>, share: number): TokenOutcome[] {
    return measure(this.predictors, parseRecord(this.parser, record, false), share);
  }
}
