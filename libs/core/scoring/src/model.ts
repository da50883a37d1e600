import { setImmediate as pause } from 'node:timers/promises';
import { type Encoder, loadEncoder, type SourceSegment } from '@faultline/encoding';
import { type CodeFunction, type CodeUnit, JavaParser } from '@faultline/java';
import {
  type Checkpoint,
  type CheckpointManifest,
  Ensemble,
  membersOf,
  percentileOf,
  prefersSimd,
  scoreOf,
  TOKENS_PER_PASS,
  unpackArrays,
} from '@faultline/network';
import type { DataRecord } from '@faultline/proto';
import type { Driver, LineScore } from '@faultline/proto/services';
import { parseRecord, scoredLinesOf } from '@faultline/records';
import { driversOf, explainersOf } from './explain';
import { fitsKernels, hasKernels, linesOnSimd } from './kernels/lines';

export interface ScoringRequest {
  record: Omit<DataRecord, 'origin'>;
  /** The record as `Model.parse` gave it, for a caller that needs it too. */
  unit?: CodeUnit;
  /** Lines whose `drivers` are wanted. */
  explainLines?: number[];
  /** Once it fires, the request's remaining work is skipped and its result is incomplete. */
  signal?: AbortSignal;
}

export interface RecordScores {
  /** In line order. A row has exactly one. */
  lines: LineScore[];
  warnings: string[];
  /** How many of the lines each outermost function has, in order. */
  functionSizes: number[];
}

interface PendingSegment {
  segment: SourceSegment;
  receive(line: number, logit: number): void;
}

const WARM_UP = {
  file: { source: 'class A { int f(int x) { return x + 1; } }' },
} as ScoringRequest['record'];

/** A checkpoint, loaded into the current back end. */
export class Model {
  private constructor(
    /** NAME@VERSION */
    readonly reference: string,
    readonly manifest: CheckpointManifest,
    private readonly parser: JavaParser,
    private readonly encoder: Encoder,
    private readonly ensemble: Ensemble,
  ) {}

  /**
   * Scores once before it returns, so that a checkpoint that cannot score fails here and the first call is quick.
   * A caller that has no back end yet gives `startBackend`, which is called only if the kernels cannot do the work.
   */
  static async load(
    reference: string,
    { manifest, files }: Checkpoint,
    startBackend?: () => Promise<unknown>,
  ): Promise<Model> {
    const parser = JavaParser.load();
    const encoder = loadEncoder(files['encoder.json.br']);
    const { arrays } = unpackArrays(files['weights.bin'], `the weights of ${reference}`);
    const members = membersOf(arrays);
    const fits =
      hasKernels(manifest.config) &&
      fitsKernels({ config: manifest.config, shape: encoder.shape }, members.length);
    if (!fits) await startBackend?.();
    const shortcut = fits && (startBackend || prefersSimd()) ? linesOnSimd : undefined;
    const ensemble = new Ensemble(manifest.config, encoder.shape, members, shortcut);
    const model = new Model(reference, manifest, await parser, encoder, ensemble);
    try {
      await model.score([{ record: WARM_UP }]);
      return model;
    } catch (error) {
      model.dispose();
      throw error;
    }
  }

  parse(record: ScoringRequest['record']): CodeUnit {
    return parseRecord(this.parser, record, this.encoder.needsRoles);
  }

  /** Requests share passes through the network. Between passes, other work gets its turn. */
  async score(requests: ScoringRequest[]): Promise<RecordScores[]> {
    let pending: PendingSegment[] = [];
    let pendingTokens = 0;
    const runPending = (): void => {
      this.ensemble.logitsOf(pending.map(({ segment }) => segment)).forEach((logits, index) => {
        const { segment, receive } = pending[index];
        segment.lineNumbers.forEach((line, at) => line > 0 && receive(line, logits[at]));
      });
      [pending, pendingTokens] = [[], 0];
    };

    const results: (() => RecordScores)[] = [];
    for (const { record, unit = this.parse(record), signal, explainLines = [] } of requests) {
      const logits = new Map<number, number>();
      // Functions can share a line, which then takes the higher score.
      const receive = (line: number, logit: number): void =>
        void logits.set(line, Math.max(logit, logits.get(line) ?? -Infinity));
      const drivers = new Map<number, Driver[]>();
      const explained = explainersOf(unit, explainLines);
      for (const [fn, segment] of this.segmentsOf(unit)) {
        if (signal?.aborted) break;
        for (const line of segment.lineNumbers.filter((each) => explained.get(each) === fn)) {
          if (signal?.aborted) break;
          drivers.set(line, driversOf(unit, segment, line, this.ensemble, this.encoder.shape));
          await pause();
        }
        pending.push({ segment, receive });
        if ((pendingTokens += segment.sourceTokens.length) < TOKENS_PER_PASS) continue;
        runPending();
        await pause();
      }
      results.push(this.resultOf(unit, logits, drivers, Boolean(record.row)));
    }
    runPending();
    return results.map((finish) => finish());
  }

  dispose(): void {
    this.ensemble.dispose();
  }

  private *segmentsOf(unit: CodeUnit): Generator<[CodeFunction, SourceSegment]> {
    const encode = this.encoder.prepare(unit);
    for (const fn of unit.functions) for (const segment of encode(fn)) yield [fn, segment];
  }

  /** Holds on to little of the unit while its logits are still to come. */
  private resultOf(
    unit: CodeUnit,
    logits: Map<number, number>,
    drivers: Map<number, Driver[]>,
    isRow: boolean,
  ): () => RecordScores {
    const { functions, warnings } = unit;
    const functionSizes = scoredLinesOf(unit).map((lines) => lines.length);
    const names = new Map(
      functions.flatMap(({ lines }) =>
        lines.filter((line) => line.scored).map((line) => [line.number, line.functionName]),
      ),
    );
    const { calibration } = this.manifest;
    return () => ({
      warnings,
      functionSizes,
      lines: [...logits]
        .sort(([a], [b]) => a - b)
        .map(([line, logit]) => {
          const score = scoreOf(logit, calibration);
          const percentile = percentileOf(score, calibration);
          return {
            line: isRow ? 1 : line,
            score,
            percentile,
            function: names.get(line) ?? '',
            drivers: drivers.get(line) ?? [],
          };
        }),
    });
  }
}
