import type { Config } from '@faultline/config';
import { type Corpus, type Encoder, fitEncoder, loadEncoder } from '@faultline/encoding';
import type { SplitCounts, SplitName } from '@faultline/records';
import { overlapWarnings } from './clean';
import type { SpooledSplit } from './spooled-split';
import { surveySplit } from './survey';
import type { Workers } from './workers';

interface Plan {
  config: Config;
  inherited?: Buffer;
  evaluationOnly: boolean;
}

interface Findings {
  encoder?: Encoder;
  splits: Partial<Record<SplitName, SplitCounts>>;
  warnings: string[];
}

/** All that must be known before anything is stored. The workers parse while this thread fits the encoder. */
export async function study(
  splits: SpooledSplit[],
  workers: Workers,
  { config, inherited, evaluationOnly }: Plan,
): Promise<Findings> {
  const [train, valid, test] = splits;
  const given = inherited && !evaluationOnly ? loadEncoder(inherited) : undefined;
  const needsRoles = (given?.needsRoles ?? config.syntax) || config.injectedBugs > 0;
  const required = evaluationOnly ? [test] : [train, valid];
  const counts: Findings['splits'] = {};
  const warnings: string[] = [];

  async function survey(split: SpooledSplit): Promise<void> {
    if (!required.includes(split) && split.received === 0) return;
    const keep = evaluationOnly || split === test ? 'nothing' : needsRoles ? 'roles' : 'functions';
    const needsBothClasses = config.encoder !== 'language' && (split === test || config.labelWeight > 0);
    counts[split.name] = await surveySplit(split, workers.survey(split, keep), needsBothClasses, warnings);
  }
  const trainSurveyed = survey(train);
  const allSurveyed = trainSurveyed.then(() => survey(valid)).then(() => survey(test));

  const corpus: Corpus = {
    read: () => train.read(),
    async *readUnits() {
      await trainSurveyed;
      yield* train.readUnits();
    },
  };
  const fitting = evaluationOnly || given ? given : fitEncoder(config, corpus, valid);
  const [, encoder, overlaps] = await Promise.all([allSurveyed, fitting, overlapWarnings(splits)]);
  return { encoder, splits: counts, warnings: [...overlaps, ...warnings] };
}
