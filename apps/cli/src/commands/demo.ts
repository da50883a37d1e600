import { join, relative } from 'node:path';
import { loadModel } from '@faultline/api';
import type { Settings } from '@faultline/config';
import { plantInTrees, readRecords, writeRecords } from '@faultline/datasets';
import { installedPath } from '@faultline/installation';
import { splitLines } from '@faultline/java';
import type { SourceFile } from '@faultline/proto';
import { tableText } from '@faultline/reports';
import { DataReader } from '../data-reader';
import type { CommonOptions } from '../program/options';
import { runOnServices } from '../run-on-services';
import { settingsOf } from '../settings';
import { note, print } from '../terminal/output';
import { describeEvaluation } from '../terminal/pipeline-summaries';
import { scan } from './scan';

const BUGS_PER_FILE = 40;
const LINES_SHOWN = 5;
const DEMO_SETTINGS = {
  preset: 'lines',
  overrides: { epochs: 8, batchSize: 8 },
};

async function plantExamples(example: string, home: string): Promise<string[]> {
  const path = join(home, 'demo', `${example}.jsonl`);
  await writeRecords(
    path,
    plantInTrees([installedPath('examples/java', example)], { perFile: BUGS_PER_FILE, seed: 0 }).records,
  );
  return [path];
}

async function showTopLines(file: SourceFile, model: string, settings: Settings): Promise<void> {
  const scorer = await loadModel({ model, home: settings.home, backend: settings.backend });
  const { lines } = await scorer.score(file.source);
  await scorer.close();
  const text = splitLines(file.source);
  const rows = lines
    .sort((a, b) => b.score - a.score)
    .map(({ line, score }, rank) => [
      String(rank + 1),
      score.toFixed(3),
      String(line),
      text[line - 1].trim(),
      file.buggyLines.includes(line) ? '<- planted bug' : '',
    ])
    .filter((row, rank) => rank < LINES_SHOWN || row[4] !== '');
  await print(tableText({ head: ['Rank', 'Score', 'Line', 'Code', ''], rows }));
}

export async function demo(options: CommonOptions): Promise<void> {
  const settings = settingsOf(options);
  note('Planting bugs in the example code, then training a small model to find them.');
  const [train, valid, test] = await Promise.all(
    ['train', 'valid', 'unseen'].map((example) => plantExamples(example, settings.home)),
  );
  const evaluated = await runOnServices(
    { name: 'demo', files: { train, valid, test }, requested: DEMO_SETTINGS, reader: new DataReader({}) },
    settings,
  );
  await print(`\n${describeEvaluation(evaluated)}\n`);
  for await (const { record } of readRecords(test[0], { labelled: true })) {
    await print(`The first file of the test split, as ${evaluated.metrics.model} ranks it:`);
    await showTopLines(record.file as SourceFile, evaluated.metrics.model, settings);
    break;
  }
  await print(
    '\nThat was a synthetic demonstration: the bugs were planted, and the figures say nothing about real ones.',
  );

  const example = installedPath('examples/java/unseen/Invoice.java');
  const path = example.startsWith(process.cwd()) ? relative('.', example) : example;
  await print(
    `\nThe bundled model learned from real fixes. Here it is on an example file:\n\n$ faultline scan ${path} --top 3\n`,
  );
  await scan([path], { ...options, format: 'text', top: 3, history: false });
}
