import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { lex } from '@faultline/java';
import { type Pair, race, secondsOf } from '../compare';
import { installFirstRelease, peerFile, pythonWith } from '../peers/install';
import { faultline, outputOf } from '../processes';
import type { Workbench } from '../workbench';

export async function* tokenizing(bench: Workbench): AsyncGenerator<Pair> {
  const texts = (await bench.rowsOf('test')).flatMap(({ row }) =>
    row ? [row.contextBefore, row.instance, row.contextAfter] : [],
  );
  const megabytes = Buffer.byteLength(texts.join('')) / 1e6;
  const [python, path] = [await pythonWith('javalang==0.13.0'), join(bench.scratch, 'texts.json')];
  writeFileSync(path, JSON.stringify(texts));
  const tokenize = (): void => texts.forEach((text) => lex(text));
  // A pass is over in a tenth of a second, which is about as long as V8 takes to compile the lexer.
  tokenize();
  yield {
    figures: [{ name: 'tokenize_vs_javalang', unit: 'MB/s' }],
    ours: async () => [megabytes / (await secondsOf(tokenize))],
    peer: async () => [megabytes / Number(await outputOf(python, [peerFile('time_javalang.py'), path]))],
  };

  // The whole command: reading, parsing, fitting, encoding and storing.
  const [train, valid] = ['train', 'valid'].map((split) =>
    join(dirname(bench.pathOf(split)), `sstubs-${split}.jsonl.br`),
  );
  const args = ['tokenize', '--preset', 'lines', '--name', 'sstubs', '--train', train, '--valid', valid];
  const firstRelease = await installFirstRelease();
  yield race(
    'tokenize_vs_first_release',
    () => faultline(bench, args),
    () => outputOf(firstRelease, args, { FAULTLINE_HOME: join(bench.scratch, 'first-release-home') }),
  );
}
