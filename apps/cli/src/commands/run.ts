import { join } from 'node:path';
import type { Settings } from '@faultline/config';
import { projectOf, readRecords, splitRecords } from '@faultline/datasets';
import { InputError } from '@faultline/errors';
import { Repository } from '@faultline/git';
import { asksForLanguageModel, type PipelinePlan, requireSplits, type SplitFiles } from '@faultline/pipeline';
import { checkModelName } from '@faultline/storage';
import { type ConfigOptions, requestedSettings } from '../config-options';
import { DataReader, type ReaderOptions } from '../data-reader';
import { type MineOptions, mineRepository } from '../mining';
import { manifestLookup } from '../model-manifests';
import { checkOutputs } from '../outputs/check-outputs';
import { fileUseOf, outputsIn, SPLIT_FILES } from '../outputs/file-use';
import { type CommonOptions, SPLIT_SHARE } from '../program/options';
import { runOnServices } from '../run-on-services';
import { settingsOf } from '../settings';
import { describeMining, describeSplit } from '../terminal/data-summaries';
import { noteLines, printResult } from '../terminal/output';
import { describeEvaluation, evaluationJson } from '../terminal/pipeline-summaries';

type RunOptions = CommonOptions &
  ConfigOptions &
  SplitFiles &
  ReaderOptions &
  MineOptions & { name?: string; out?: string; repo?: string };
type Plan = Omit<PipelinePlan, 'reader' | 'out'>;

/** Gentle enough that a few hundred fixes adjust the bundled model and do not replace it. */
const FINE_TUNING = { learningRate: 0.0005, epochs: 3 };

async function planForFiles(options: RunOptions): Promise<Plan> {
  requireSplits(options, 'train', 'valid', 'test');
  if (options.name === undefined) throw new InputError('missing --name: the model needs one');
  return { name: options.name, files: options, requested: await requestedSettings(options) };
}

async function planForRepository(repo: string, options: RunOptions, settings: Settings): Promise<Plan> {
  if (options.train ?? options.valid ?? options.test)
    throw new InputError('--repo makes its own splits: leave out --train, --valid and --test');
  const name = checkModelName(
    options.name ??
      ((await projectOf(await Repository.open(repo)))
        .replace(/[^\w-]+/g, '-')
        .replace(/^[-_]+/, '')
        .slice(0, 60) ||
        'repository'),
  );
  const { preset, overrides } = await requestedSettings(options);
  if (await asksForLanguageModel({ preset, overrides }, manifestLookup(settings)))
    throw new InputError(
      '--repo mines fixes, of which a language model has no need: give folders to --train, --valid and --test',
    );
  const folder = join(settings.home, 'mined', name);
  const mined = join(folder, 'all.jsonl');
  const use = await fileUseOf('run', [], options);
  use.outputs.push(...outputsIn(folder, ['all.jsonl', ...SPLIT_FILES], '--name'));
  await checkOutputs(use);
  noteLines(describeMining(await mineRepository(repo, mined, options), mined));
  const summary = await splitRecords(readRecords(mined, { labelled: true }), folder, {
    by: 'time',
    validShare: SPLIT_SHARE,
    testShare: SPLIT_SHARE,
    seed: 0,
  });
  noteLines(describeSplit(summary));
  const { train, valid, test } = summary.splits;
  const requested = { preset, overrides: { init: 'bundled', ...(!preset && FINE_TUNING), ...overrides } };
  return {
    name,
    requested,
    files: { train: [train.path], valid: [valid.path], test: [test.path] },
    otherModels: ['bundled'],
  };
}

export async function run(options: RunOptions): Promise<void> {
  const settings = settingsOf(options);
  const plan =
    options.repo === undefined
      ? await planForFiles(options)
      : await planForRepository(options.repo, options, settings);
  const reader = new DataReader(options);
  const evaluated = await runOnServices({ ...plan, reader, out: options.out }, settings);
  await printResult(options.format, { ...evaluationJson(evaluated), ...reader.summary() }, () =>
    describeEvaluation(evaluated),
  );
}
