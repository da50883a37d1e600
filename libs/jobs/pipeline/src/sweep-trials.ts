import { stat } from 'node:fs/promises';
import { type Config, DATA_KEYS } from '@faultline/config';
import { sha256 } from '@faultline/disk';
import { describeFileError, InputError, kindOf } from '@faultline/errors';
import { Split } from '@faultline/proto';
import {
  EvaluateRequest,
  EvaluatorServiceService,
  type Job,
  JobState,
  TrainerServiceService,
} from '@faultline/proto/services';
import { SPLIT_NAMES } from '@faultline/records';
import { type EvaluationMetrics, headlineOf } from '@faultline/reports';
import type { Clients } from './clients';
import { EVALUATION_TIMEOUT_MS } from './evaluate';
import type { Observer } from './observer';
import { type RecordReader, type SplitFiles, tokenizeFiles } from './tokenize';
import { followJob, startJob } from './train';

export interface TrialResult {
  model: string;
  auc: number;
  tokenCountAuc: number;
  seconds: number;
}

const digestOf = (value: unknown): string => sha256(Buffer.from(JSON.stringify(value))).slice(0, 12);

/**
 * Runs a sweep's trials as trainer jobs. Jobs and data sets are named after their settings and input files, so
 * the trainer's list of jobs is all the memory that an interrupted sweep needs.
 */
export class Trials {
  /** By name, once they exist. */
  private readonly datasets = new Map<string, Promise<string>>();

  /** The settings of the earlier jobs that were taken up, by id. */
  private readonly resumed = new Map<string, Config>();

  private constructor(
    private readonly name: string,
    private readonly files: SplitFiles,
    private readonly inputs: string,
    private readonly jobs: Job[],
    private readonly clients: Clients,
    private readonly reader: RecordReader,
    private readonly observer: Observer,
  ) {
    for (const { dataset } of jobs) this.datasets.set(dataset.split('@')[0], Promise.resolve(dataset));
  }

  static async open(
    name: string,
    files: SplitFiles,
    clients: Clients,
    reader: RecordReader,
    observer: Observer,
  ): Promise<Trials> {
    const stampOf = (path: string): Promise<number[]> =>
      stat(path).then(
        ({ size, mtimeMs }) => [size, mtimeMs],
        (cause: unknown) => Promise.reject(new InputError(`${path}: ${describeFileError(cause)}`, { cause })),
      );
    const groups = [
      ...SPLIT_NAMES.map((split) => files[split] ?? []),
      files.embeddings ? [files.embeddings] : [],
    ];
    const inputs = digestOf(await Promise.all(groups.map((paths) => Promise.all(paths.map(stampOf)))));
    const { jobs } = await clients.trainer.call(TrainerServiceService.listJobs, {});
    return new Trials(name, files, inputs, jobs, clients, reader, observer);
  }

  /** Returns the trial's job: an earlier one if there is one, and queued again unless it is running or done. */
  async submit(config: Config): Promise<string> {
    const { trainer } = this.clients;
    const earlier = this.jobs.findLast((job) => job.name === this.nameOf(config));
    if (!earlier) return this.start(config);
    this.resumed.set(earlier.id, config);
    if (earlier.state !== JobState.JOB_STATE_SUCCEEDED) {
      // A trainer that is running it refuses, and that is as good.
      await trainer
        .call(TrainerServiceService.resumeJob, { jobId: earlier.id })
        .catch((error: unknown) => kindOf(error) === 'conflict' || Promise.reject(error));
    }
    return earlier.id;
  }

  /** An earlier trial whose model or data set has been removed since is run again. */
  async resultOf(jobId: string): Promise<TrialResult> {
    try {
      return await this.measure(jobId);
    } catch (error) {
      const config = this.resumed.get(jobId);
      if (!config || kindOf(error) !== 'not-found') throw error;
      return this.measure(await this.start(config));
    }
  }

  private nameOf(config: Config): string {
    return `${this.name}-${digestOf([this.inputs, config])}`;
  }

  private async start(config: Config): Promise<string> {
    const startOn = (dataset: string): Promise<string> =>
      startJob(this.clients.trainer, {
        name: this.nameOf(config),
        dataset,
        settings: { preset: '', overrides: config },
      });
    const dataset = await this.datasetFor(config);
    try {
      return await startOn(dataset);
    } catch (error) {
      if (kindOf(error) !== 'not-found' || !this.jobs.some((job) => job.dataset === dataset)) throw error;
      this.datasets.delete(dataset.split('@')[0]);
      return startOn(await this.datasetFor(config));
    }
  }

  private async measure(jobId: string): Promise<TrialResult> {
    const model = await followJob(this.clients.trainer, jobId, this.observer);
    const request = EvaluateRequest.create({ model, split: Split.SPLIT_VALID });
    const { evaluation } = await this.clients.evaluator.call(EvaluatorServiceService.evaluate, request, {
      timeoutMs: EVALUATION_TIMEOUT_MS,
    });
    const metrics = evaluation?.metrics as EvaluationMetrics;
    const headline = headlineOf(metrics);
    return {
      model,
      auc: metrics[headline] ?? NaN,
      tokenCountAuc: metrics.baselines.token_count[headline] ?? NaN,
      seconds: metrics.train_seconds,
    };
  }

  private datasetFor(config: Config): Promise<string> {
    const usesVectors = config.embeddings === 'file';
    const name = `${this.name}-${digestOf([this.inputs, DATA_KEYS.map((key) => config[key]), usesVectors && config.embeddingSize])}`;
    const header = { name, settings: { preset: '', overrides: config }, evaluationOnly: false };
    const files = { ...this.files, embeddings: usesVectors ? this.files.embeddings : undefined };
    const dataset =
      this.datasets.get(name) ??
      tokenizeFiles(this.clients.tokenizer, header, files, this.reader, this.observer).then(
        (made) => made.dataset,
      );
    this.datasets.set(name, dataset);
    return dataset;
  }
}
