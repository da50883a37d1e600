import { readdirSync, readFileSync } from 'node:fs';
import { resolveConfig } from '@faultline/config';
import { plantBugs } from '@faultline/datasets';
import { Spool } from '@faultline/disk';
import { buildInstances, encodeInstance, fitEncoder, saveEncoder } from '@faultline/encoding';
import { JavaParser } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import { scoredLinesOf, SPLIT_NAMES } from '@faultline/records';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Parser } from 'web-tree-sitter';
import { SpooledSplit } from './spooled-split';
import { preprocess } from './preprocess';
import { Workers } from './workers';

const parser = await JavaParser.load();
const config = resolveConfig('lines', { cleanPerFile: 2 });

function recordsIn(name) {
  const folder = new URL(`../../../examples/java/${name}/`, import.meta.url);
  return readdirSync(folder).map((path) => {
    const source = readFileSync(new URL(path, folder), 'utf8');
    return DataRecord.create({
      file: { path, source, buggyLines: [scoredLinesOf(parser.parseFile(source))[0][0]] },
    });
  });
}
const [train, valid] = ['train', 'valid'].map(recordsIn);

async function preprocessed(...records) {
  const splits = SPLIT_NAMES.map((name, index) => {
    const spool = Spool.create();
    for (const record of records[index] ?? []) spool.append(DataRecord.encode(record).finish());
    return new SpooledSplit(name, spool);
  });
  onTestFinished(() => splits.forEach((split) => split.close()));
  const workers = new Workers(config);
  return {
    workers,
    spooled: splits,
    ...(await preprocess(splits, workers, { config, evaluationOnly: false })),
  };
}

it('parses each file once, and stores what parsing it at every step would', async () => {
  const parse = vi.spyOn(Parser.prototype, 'parse');
  const { workers, spooled, encoder, splits } = await preprocessed(train, valid);
  const saved = saveEncoder('lines', encoder);
  const stored = [];
  for await (const instance of workers.encode(spooled[0], 'train', saved)) stored.push(Buffer.from(instance));
  expect(parse).toHaveBeenCalledTimes(train.length + valid.length);
  expect(splits.train).toMatchObject({ records: train.length, buggyLines: train.length });

  const [ofTrain, ofValid] = spooled.map((split) => ({ read: () => split.read() }));
  expect(saveEncoder('lines', await fitEncoder(config, ofTrain, ofValid)).equals(saved)).toBe(true);
  const direct = train.flatMap((record, index) => {
    const random = new Random(config.sampleSeed, 'train', index);
    return buildInstances(record, { parser, encoder, config, split: 'train', random, plantBugs });
  });
  expect(Buffer.concat(stored).equals(Buffer.concat(direct.map(encodeInstance)))).toBe(true);
});

it('warns of records that two splits share', async () => {
  const { warnings } = await preprocessed(train, [...valid, train[0]]);
  expect(warnings).toEqual(['overlap: 1 of the 3 valid records are also in the train split']);
});

it('refuses a split that is empty or has one class', async () => {
  await expect(preprocessed([], valid)).rejects.toThrow('the train split is empty');
  const clean = valid.map(({ file }) => DataRecord.create({ file: { ...file, buggyLines: [] } }));
  await expect(preprocessed(train, clean)).rejects.toThrow('the valid split has only one class');
});
