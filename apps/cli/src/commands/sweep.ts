import { basename, dirname, join, resolve } from 'node:path';
import {
  type Candidate,
  candidatesOf,
  describeChanges,
  parseSweep,
  type Sweep,
  readJsonObject,
} from '@faultline/config';
import { decodeSource } from '@faultline/java';
import { Failure, InputError, kindOf, messageOf } from '@faultline/errors';
import { mean } from '@faultline/metrics';
import { architectureOf } from '@faultline/network';
import {
  type EvaluationMetrics,
  printable,
  renderSweep,
  type SweepResult,
  sweepTable,
  tableText,
} from '@faultline/reports';
import { checkModelName } from '@faultline/storage';
import { DataReader, type ReaderOptions } from '../data-reader';
import { checkOutputs } from '../outputs/check-outputs';
import { fileUseOf } from '../outputs/file-use';
import { describeEvaluation, evaluateModel, writeReport } from '../pipeline/evaluate-step';
import { withServices } from '../pipeline/services';
import { type TrialResult, Trials } from '../pipeline/sweep-trials';
import { requireSplits, type SplitFiles } from '../pipeline/tokenize-step';
import type { CommonOptions } from '../program/options';
import { settingsOf } from '../settings';
import { note, printResult } from '../terminal/output';

/** Leaves room in a model's name for what tells trials apart. */
const MAX_NAME_LENGTH = 48;

/** The command line wins. Paths in the file are relative to it. */
function filesOf(plan: Sweep, path: string, options: SplitFiles): SplitFiles {
  const beside = (file: string): string => resolve(dirname(path), file);
  const [train, valid, test] = (['train', 'valid', 'test'] as const).map(
    (split) => options[split] ?? plan[split]?.map(beside),
  );
  return {
    train,
    valid,
    test,
    embeddings: options.embeddings ?? (plan.embeddings && beside(plan.embeddings)),
  };
}

/** A trial's own failure is a result. Losing a server ends the sweep, which can be continued. */
function asResult(error: unknown): Error {
  if (kindOf(error) === 'unavailable' || kindOf(error) === 'denied') throw error;
  return new Error(messageOf(error));
}

function summarise({ changes }: Candidate, outcomes: (TrialResult | Error)[]): SweepResult {
  const trials = outcomes
    .filter((outcome): outcome is TrialResult => !(outcome instanceof Error))
    .sort((a, b) => b.auc - a.auc);
  const meanOf = (field: 'auc' | 'tokenCountAuc' | 'seconds'): number | null =>
    trials.length > 0 ? mean(trials.map((trial) => trial[field])) : null;
  return {
    settings: describeChanges(changes),
    valid_auc: meanOf('auc'),
    valid_auc_spread: trials.length > 1 ? trials[0].auc - trials[trials.length - 1].auc : null,
    token_count_auc: meanOf('tokenCountAuc'),
    train_seconds: meanOf('seconds'),
    models: trials.map(({ model }) => model),
    errors: [...new Set(outcomes.flatMap((outcome) => (outcome instanceof Error ? outcome.message : [])))],
  };
}

async function runTrials(trials: Trials, candidates: Candidate[], seeds: number[]): Promise<SweepResult[]> {
  // All are queued before any is waited for, so that every trainer has work.
  const jobs: (string | Error)[][] = candidates.map(() => []);
  for (const [index, { config }] of candidates.entries()) {
    for (const seed of new Set(seeds))
      jobs[index].push(await trials.submit({ ...config, seed }).catch(asResult));
  }
  const results: SweepResult[] = [];
  for (const [index, candidate] of candidates.entries()) {
    const outcomes: (TrialResult | Error)[] = [];
    for (const job of jobs[index])
      outcomes.push(job instanceof Error ? job : await trials.resultOf(job).catch(asResult));
    const result = summarise(candidate, outcomes);
    note(
      `${results.push(result)}/${candidates.length}  ${result.settings}: ${result.valid_auc?.toFixed(4) ?? `failed: ${result.errors[0]}`}`,
    );
  }
  return results.sort((a, b) => (b.valid_auc ?? -1) - (a.valid_auc ?? -1));
}

export async function sweep(
  path: string,
  options: CommonOptions & SplitFiles & ReaderOptions & { out?: string },
): Promise<void> {
  const plan = parseSweep(await readJsonObject(path, decodeSource), path);
  const name = checkModelName(
    plan.name ??
      (basename(path, '.json')
        .replace(/[^A-Za-z\d]+/g, '-')
        .replace(/^-/, '')
        .slice(0, MAX_NAME_LENGTH) ||
        'sweep'),
  );
  if (name.length > MAX_NAME_LENGTH)
    throw new InputError(`${path}: name is longer than ${MAX_NAME_LENGTH} characters`);
  const candidates = candidatesOf(plan, path, architectureOf);
  if (candidates.some(({ config }) => config.encoder === 'language'))
    throw new InputError(
      `${path}: a sweep ranks by AUC, which a language model does not have: compare them with "faultline run"`,
    );
  const files = filesOf(plan, path, options);
  requireSplits(files, 'train', 'valid');
  const settings = settingsOf(options);
  const folder = resolve(options.out ?? join(settings.home, 'sweeps', name));
  // Only now are the files that the sweep names known.
  await checkOutputs(await fileUseOf('sweep', [path], { ...options, ...files, out: folder }));

  const { results, winner } = await withServices(
    ['tokenizer', 'trainer', 'evaluator'],
    settings,
    async (services) => {
      const results = await runTrials(
        await Trials.open(name, files, services, new DataReader(options)),
        candidates,
        plan.seeds,
      );
      const [model] = results[0].models;
      if (!model) throw new Failure('conflict', `every trial failed: ${results[0].errors[0]}`);
      return {
        results,
        winner: files.test && (await evaluateModel(services.evaluator, { model }, settings.home, folder)),
      };
    },
    'Run the sweep again to continue it.',
  );
  await writeReport(
    folder,
    Object.entries(renderSweep(name, results, winner?.metrics as EvaluationMetrics | undefined)).map(
      ([name, content]) => ({ name, content }),
    ),
  );
  const [csv, html] = ['sweep.csv', 'sweep.html'].map((file) => join(folder, file));
  const json = {
    results,
    model: results[0].models[0],
    test: winner?.metrics,
    report: winner?.report,
    csv,
    html,
  };
  await printResult(options.format, json, () =>
    [
      tableText(sweepTable(results)),
      ...(winner ? [describeEvaluation(winner)] : []),
      `Results: ${printable(html)} and sweep.csv beside it`,
    ].join('\n\n'),
  );
}
