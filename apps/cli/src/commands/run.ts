import type { CommonOptions } from '../options';
import { type ConfigOptions, requestedSettings } from '../pipeline/config-options';
import { describeEvaluation, evaluationJson } from '../pipeline/evaluate-step';
import { runPipeline } from '../pipeline/run-pipeline';
import { requireSplits, type SplitFiles } from '../pipeline/tokenize-step';
import { settingsOf } from '../settings';
import { printResult } from '../terminal/output';

export async function run(
  options: CommonOptions & ConfigOptions & SplitFiles & { name: string; out?: string },
): Promise<void> {
  requireSplits(options, 'train', 'valid', 'test');
  const plan = {
    name: options.name,
    files: options,
    requested: await requestedSettings(options),
    out: options.out,
  };
  const evaluated = await runPipeline(plan, settingsOf(options));
  await printResult(options.format, evaluationJson(evaluated), () => describeEvaluation(evaluated));
}
