import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { abstractToken, lex } from '@faultline/java';
import { outputOf, type Pair, secondsOf, type Workbench } from './measure';
import { peerFile, pythonWith } from './peers/install';
import { allRows } from './sample-rows';

export async function* tokenizing(bench: Workbench): AsyncGenerator<Pair> {
  const texts = (await allRows(bench.rows('test'))).flatMap(({ row }) =>
    row ? [row.contextBefore, row.instance, row.contextAfter] : [],
  );
  const megabytes = Buffer.byteLength(texts.join('')) / 1e6;
  const [python, path] = [await pythonWith('javalang==0.13.0'), join(bench.scratch, 'texts.json')];
  writeFileSync(path, JSON.stringify(texts));
  yield {
    figures: [{ name: 'tokenize_vs_javalang', unit: 'MB/s' }],
    ours: async () => [
      megabytes / (await secondsOf(() => texts.forEach((text) => lex(text).map(abstractToken)))),
    ],
    peer: async () => [megabytes / Number(await outputOf(python, [peerFile('time_javalang.py'), path]))],
  };
}
