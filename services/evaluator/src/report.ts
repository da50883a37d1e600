import { assess, type Assessed, chooseThreshold, leadOf, outcomeAt } from '@faultline/metrics';
import type { CheckpointManifest } from '@faultline/network';
import { type EvaluationMetrics, type LanguageMetrics, renderEvaluation } from '@faultline/reports';
import { type DatasetManifest, EVALUATION_FORMAT_VERSION } from '@faultline/storage';
import type { ScoredSplit } from './scored-split';

export interface Measured {
  /** The first is the one that is evaluated. */
  models: string[];
  checkpoint: CheckpointManifest;
  dataset: string;
  manifest: DatasetManifest;
  split: 'valid' | 'test';
  scored: ScoredSplit;
  /** To choose thresholds on. */
  valid?: ScoredSplit;
}

export interface Reported {
  metrics: EvaluationMetrics | LanguageMetrics;
  files: Record<string, Buffer>;
}

function splitsOf({ splits }: DatasetManifest): EvaluationMetrics['splits'] {
  return Object.fromEntries(
    Object.entries(splits).map(([name, { records, labelledLines, buggyLines, removed }]) => [
      name,
      { records, lines: labelledLines, buggy_rate: buggyLines / labelledLines, removed },
    ]),
  );
}

/** The figures, their intervals, the charts and the page. */
export async function reportOn({
  models,
  checkpoint,
  dataset,
  manifest,
  split,
  scored,
  valid,
}: Measured): Promise<Reported> {
  const [model, ...otherModels] = models;
  const { labels } = scored.lines;
  const assessed: Record<string, Assessed> = {};
  for (const name of [...models, 'token_count', ...(scored.hasFiles ? ['glance'] : [])]) {
    assessed[name] = assess(
      scored.lines,
      scored.scores[name],
      valid && chooseThreshold(valid.lines, valid.scores[name]),
    );
  }
  const { [model]: own, ...others } = assessed;
  const metrics: EvaluationMetrics = {
    format_version: EVALUATION_FORMAT_VERSION,
    model,
    dataset,
    split,
    records: scored.lines.projects.length,
    lines: labels.length,
    buggy_lines: labels.filter(Boolean).length,
    missing: scored.missing,
    fixes: scored.scores[model].fixes.length,
    train_seconds: checkpoint.training.seconds,
    ...own.assessment,
    at_half: outcomeAt({ scores: scored.scores[model].lines, labels }, 0.5),
    splits: splitsOf(manifest),
    baselines: { token_count: others.token_count.assessment, glance: others.glance?.assessment },
    other_models: Object.fromEntries(otherModels.map((name) => [name, others[name].assessment])),
    leads: Object.fromEntries(Object.entries(others).map(([name, other]) => [name, leadOf(own, other)])),
    warnings: [
      ...manifest.warnings,
      ...(scored.missing > 0 ? [`${scored.missing} labelled lines got no score, and rank last`] : []),
    ],
  };
  const curves = Object.fromEntries(Object.entries(assessed).map(([name, each]) => [name, each.curves]));
  // Through JSON, so that absent figures are absent in every form of the result.
  const plain = JSON.parse(JSON.stringify(metrics)) as EvaluationMetrics;
  const { training, config } = checkpoint;
  return {
    metrics: plain,
    files: await renderEvaluation({ metrics: plain, curves, history: training.history, config }),
  };
}
