import { basename, dirname, join, resolve } from 'node:path';
import { candidatesOf, parseSweep, type Sweep, readJsonObject } from '@faultline/config';
import { Failure, InputError } from '@faultline/errors';
import { decodeSource } from '@faultline/java';
import { architectureOf } from '@faultline/network';
import {
  evaluateModel,
  requireSplits,
  runTrials,
  type SplitFiles,
  Trials,
  writeReport,
} from '@faultline/pipeline';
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
import type { CommonOptions } from '../program/options';
import { withServices } from '../services';
import { settingsOf } from '../settings';
import { note, printResult } from '../terminal/output';
import { terminalObserver } from '../terminal/pipeline-progress';
import { describeEvaluation } from '../terminal/pipeline-summaries';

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

function noteResult({ settings, valid_auc, errors }: SweepResult, done: number, total: number): void {
  note(`${done}/${total}  ${settings}: ${valid_auc?.toFixed(4) ?? `failed: ${errors[0]}`}`);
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
        await Trials.open(name, files, services, new DataReader(options), terminalObserver),
        candidates,
        plan.seeds,
        noteResult,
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
