import type { Config } from '@faultline/config';
import {
  codeDigestOf,
  type Identity,
  identityOf,
  outlierFence,
  tokensOf,
  withoutConflicts,
  withoutDuplicates,
} from '@faultline/datasets';
import type { DataRecord } from '@faultline/proto';
import type { SpooledSplit } from './spooled-split';

async function mapRecords<Value>(split: SpooledSplit, of: (record: DataRecord) => Value): Promise<Value[]> {
  const values: Value[] = [];
  for await (const record of split.read()) values.push(of(record));
  return values;
}

/** Only the train split is cleaned: the others are the yardstick. */
export async function cleanTrain(train: SpooledSplit, test: SpooledSplit, config: Config): Promise<void> {
  const { conflicts, dropDuplicates } = config;
  const identities: Identity[] =
    conflicts !== 'keep' || dropDuplicates ? await mapRecords(train, identityOf) : [];
  // First, because a majority is counted before repeats go.
  if (conflicts !== 'keep')
    train.retain('conflicts', (kept) => withoutConflicts(identities, kept, conflicts));
  if (dropDuplicates) train.retain('duplicates', (kept) => withoutDuplicates(identities, kept));
  if (config.dropOutliers) {
    const lengths = await mapRecords(train, (record) => tokensOf(record).length);
    const fence = outlierFence(lengths);
    train.retain('outliers', (kept) => kept.filter((_, position) => lengths[position] <= fence));
  }
  if (config.dropOverlap) {
    const inTest = new Set(await mapRecords(test, codeDigestOf));
    const isShared = await mapRecords(train, (record) => inTest.has(codeDigestOf(record)));
    train.retain('overlap', (kept) => kept.filter((_, position) => !isShared[position]));
  }
}

/** Holds the digests of the two small splits, and streams the train split past them. */
export async function overlapWarnings([train, valid, test]: SpooledSplit[]): Promise<string[]> {
  const [ofValid, ofTest] = [await mapRecords(valid, codeDigestOf), await mapRecords(test, codeDigestOf)];
  const notInTrain = new Set([...ofValid, ...ofTest]);
  for await (const record of train.read()) notInTrain.delete(codeDigestOf(record));
  const inValid = new Set(ofValid);
  const overlaps: [SpooledSplit, SpooledSplit, string[]][] = [
    [test, train, ofTest.filter((code) => !notInTrain.has(code))],
    [valid, train, ofValid.filter((code) => !notInTrain.has(code))],
    [test, valid, ofTest.filter((code) => inValid.has(code))],
  ];
  return overlaps
    .filter(([, , shared]) => shared.length > 0)
    .map(([split, other, shared]) => {
      const hint = split === test && other === train ? '; dropOverlap=true removes them from train' : '';
      return `overlap: ${shared.length} of the ${split.size} ${split.name} records are also in the ${other.name} split${hint}`;
    });
}
