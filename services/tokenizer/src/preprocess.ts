import type { Config } from '@faultline/config';
import { type Corpus, type Encoder, fitEncoder, loadEncoder } from '@faultline/encoding';
import type { SplitCounts, SplitName } from '@faultline/records';
import { overlapWarnings } from './clean';
import type { SpooledSplit } from './spooled-split';
import { validateSplit } from './validate-split';
import type { Workers } from './workers';

interface Plan {
  config: Config;
  inherited?: Buffer;
  evaluationOnly: boolean;
}

interface Preprocessed {
  encoder?: Encoder;
  splits: Partial<Record<SplitName, SplitCounts>>;
  warnings: string[];
}

/** Checks the splits and fits the encoder, before anything is stored. The workers parse while this thread fits. */
export async function preprocess(
  splits: SpooledSplit[],
  workers: Workers,
  { config, inherited, evaluationOnly }: Plan,
): Promise<Preprocessed> {
  const [train, valid, test] = splits;
  const given = inherited && !evaluationOnly ? loadEncoder(inherited) : undefined;
  const needsRoles = (given?.needsRoles ?? config.syntax) || config.injectedBugs > 0;
  const required = evaluationOnly ? [test] : [train, valid];
  const counts: Preprocessed['splits'] = {};
  const warnings: string[] = [];

  async function parse(split: SpooledSplit): Promise<void> {
    if (!required.includes(split) && split.received === 0) return;
    const keep = evaluationOnly || split === test ? 'nothing' : needsRoles ? 'roles' : 'functions';
    const needsBothClasses = config.encoder !== 'language' && (split === test || config.labelWeight > 0);
    counts[split.name] = await validateSplit(split, workers.parse(split, keep), needsBothClasses, warnings);
  }
  const trainParsed = parse(train);
  const allParsed = trainParsed.then(() => parse(valid)).then(() => parse(test));

  const corpus: Corpus = {
    read: () => train.read(),
    async *readUnits() {
      await trainParsed;
      yield* train.readUnits();
    },
  };
  const fitting = evaluationOnly || given ? given : fitEncoder(config, corpus, valid);
  const [, encoder, overlaps] = await Promise.all([allParsed, fitting, overlapWarnings(splits)]);
  return { encoder, splits: counts, warnings: [...overlaps, ...warnings] };
}
