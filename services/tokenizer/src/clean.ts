import type { Config } from '@faultline/config';
import {
  codeDigestOf,
  endingOf,
  type Identity,
  identityOf,
  outlierFence,
  overlapOf,
  withoutConflicts,
  withoutDuplicates,
} from '@faultline/datasets';
import type { DataRecord } from '@faultline/proto';
import { tokensOf } from '@faultline/records';
import type { SpooledSplit } from './spooled-split';

async function mapRecords<Value>(split: SpooledSplit, of: (record: DataRecord) => Value): Promise<Value[]> {
  const values: Value[] = [];
  for await (const record of split.read()) values.push(of(record));
  return values;
}

function fileIdentityOf(record: DataRecord): Identity {
  const { project = '', path = '', source = '' } = record.file ?? {};
  const name = /^[a-z ]{0,40}\b(class|interface|enum|record) \w+/m.exec(source)?.[0];
  const inPackage = /^package\s+[\w.]+/m.exec(source)?.[0];
  const code =
    inPackage && name ? `${inPackage} ${name}` : path ? `${project} ${path}` : codeDigestOf(record);
  return { code, label: '', buggyLines: 0 };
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
  if (dropDuplicates && config.encoder === 'language') {
    // Data sets of fixes hold many versions of one file, which a language model would learn by heart.
    const files = await mapRecords(train, fileIdentityOf);
    train.retain('versions', (kept) =>
      withoutDuplicates(
        files,
        kept.map((_, position) => position),
      ).map((at) => kept[at]),
    );
  }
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

/** Streams the train split past the two small ones, so that memory does not grow with it. */
export async function overlapWarnings([train, valid, test]: SpooledSplit[]): Promise<string[]> {
  const [ofValid, ofTest] = [await mapRecords(valid, identityOf), await mapRecords(test, identityOf)];
  const wanted = new Set([...ofValid, ...ofTest].map(({ code }) => code));
  const endings = new Set([...(await mapRecords(valid, endingOf)), ...(await mapRecords(test, endingOf))]);
  const ofTrain: Identity[] = [];
  for await (const record of train.read())
    if (endings.has(endingOf(record)) && wanted.delete(codeDigestOf(record)))
      ofTrain.push(identityOf(record));
  const overlaps: [SpooledSplit, SpooledSplit, number][] = [
    [test, train, overlapOf(ofTest, ofTrain)],
    [valid, train, overlapOf(ofValid, ofTrain)],
    [test, valid, overlapOf(ofTest, ofValid)],
  ];
  return overlaps
    .filter(([, , shared]) => shared > 0)
    .map(([split, other, shared]) => {
      const hint = split === test && other === train ? '; dropOverlap=true removes them from train' : '';
      return `overlap: ${shared} of the ${split.size} ${split.name} records are also in the ${other.name} split${hint}`;
    });
}
