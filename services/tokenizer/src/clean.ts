import type { Config } from '@faultline/config';
import { outlierFence, overlapOf, tokensOf, withoutConflicts, withoutDuplicates } from '@faultline/datasets';
import type { SpooledSplit } from './spooled-split';

/** Only the train split is cleaned: the others are the yardstick. */
export async function cleanTrain(train: SpooledSplit, test: SpooledSplit, config: Config): Promise<void> {
  const { identities } = train;
  const { conflicts } = config;
  // First, because a majority is counted before repeats go.
  if (conflicts !== 'keep')
    train.retain('conflicts', (kept) => withoutConflicts(identities, kept, conflicts));
  if (config.dropDuplicates) train.retain('duplicates', (kept) => withoutDuplicates(identities, kept));
  if (config.dropOutliers) {
    const lengths: number[] = [];
    for await (const record of train.read()) lengths.push(tokensOf(record).length);
    const fence = outlierFence(lengths);
    train.retain('outliers', (kept) => kept.filter((_, position) => lengths[position] <= fence));
  }
  if (config.dropOverlap) {
    const inTest = new Set(test.identities.map(({ code }) => code));
    train.retain('overlap', (kept) => kept.filter((index) => !inTest.has(identities[index].code)));
  }
}

export function overlapWarnings([train, valid, test]: SpooledSplit[]): string[] {
  return [
    [test, train],
    [valid, train],
    [test, valid],
  ].flatMap(([split, other]) => {
    const shared = overlapOf(split.keptIdentities(), other.keptIdentities());
    const hint = split === test && other === train ? '; dropOverlap=true removes them from train' : '';
    return shared > 0
      ? [
          `overlap: ${shared} of the ${split.size} ${split.name} records are also in the ${other.name} split${hint}`,
        ]
      : [];
  });
}
