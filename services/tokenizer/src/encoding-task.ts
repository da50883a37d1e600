import type { Config } from '@faultline/config';
import { plantBugs } from '@faultline/datasets';
import { buildInstances, encodeInstance, type Encoder } from '@faultline/encoding';
import { JavaParser } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';

export interface EncodingTask {
  split: 'train' | 'valid';
  /** Of the first record in its split. It seeds what is random, so the number of threads changes nothing. */
  position: number;
  records: Uint8Array[];
}

export async function encodeRecords(
  { split, position, records }: EncodingTask,
  encoder: Encoder,
  config: Config,
): Promise<Uint8Array[]> {
  const parser = await JavaParser.load();
  return records.flatMap((bytes, index) => {
    const random = new Random(config.sampleSeed, split, position + index);
    return buildInstances(DataRecord.decode(bytes), {
      parser,
      encoder,
      config,
      split,
      random,
      plantBugs,
    }).map(encodeInstance);
  });
}
