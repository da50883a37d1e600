import { resolveConfig } from '@faultline/config';
import { JavaParser } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fitEncoder, loadEncoder, saveEncoder } from '../encoders';
import { encodeInstance } from '../instance-wire';
import { buildInstances } from '../instances';
import { cutAround } from './cut';

const parser = await JavaParser.load();
const corpusOf = (instances: string[]) => ({
  size: instances.length,
  async *read() {
    for (const instance of instances) yield DataRecord.create({ row: { instance } });
  },
});
const fit = (train: string[]) =>
  fitEncoder(resolveConfig('baseline', { minTokenCount: 1 }), corpusOf(train), corpusOf(['valid']));

async function idsOf(contextBefore: string, instance: string, contextAfter: string) {
  const encoder = loadEncoder(saveEncoder('sequence', await fit(['a a a b b c'])));
  const unit = parser.parseRow({ contextBefore, instance, contextAfter });
  return [...[...encoder.prepare(unit)(unit.functions[0])][0].tokenIds];
}

it('marks the line, and knows only the words of the train split', async () => {
  expect(await idsOf('a', 'b valid', 'c')).toEqual([4, 2, 5, 1, 3, 6]);
});

it('has the same vocabulary whatever the order of the rows', async () => {
  expect((await fit(['x y', 'z'])).state).toEqual((await fit(['z', 'y x'])).state);
});

it('cuts a long row to 1,000 tokens around its line', async () => {
  const ids = await idsOf('a '.repeat(5000), 'b b', 'c '.repeat(5000));
  expect(ids).toHaveLength(1000);
  expect(ids.slice(497, 503)).toEqual([4, 2, 5, 5, 3, 6]);
});

it('gives buggy and clean rows one size, so that bucketing cannot sort them by label', async () => {
  const building = {
    parser,
    encoder: await fit(['a']),
    config: resolveConfig('baseline'),
    split: 'train',
    random: new Random(0),
  } as const;
  const sizeOf = (isBuggy: number) =>
    encodeInstance(buildInstances(DataRecord.create({ row: { instance: 'a', isBuggy } }), building)[0])
      .length;
  expect(sizeOf(1)).toBe(sizeOf(0));
});

it('wastes no room, and gives the line all that it needs first', () => {
  fc.assert(
    fc.property(fc.nat(50), fc.nat(50), fc.nat(50), fc.nat(100), (before, line, after, room) => {
      const kept = cutAround({ before, line, after }, room);
      expect(kept.line).toBe(Math.min(line, room));
      expect(kept.before + kept.line + kept.after).toBe(Math.min(room, before + line + after));
      expect(kept.before <= before && kept.after <= after).toBe(true);
    }),
    { seed: 3 },
  );
});
