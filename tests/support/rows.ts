import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '@faultline/random';

/** Rows whose line under test is buggy exactly if it has `<=`. The context has both operators. */
export function plantedRows(count: number, seed: string) {
  const random = new Random(seed);
  const name = () => random.pick(['count', 'size', 'index', 'limit', 'total']);
  const line = (operator = random.pick(['<', '<='])) => `if (${name()} ${operator} ${name()}) ${name()}++;`;
  const context = () => Array.from({ length: random.below(2) }, () => line()).join('\n');
  return Array.from({ length: count }, (_, index) => ({
    id: `${seed}-${index}`,
    instance: line(index % 2 ? '<=' : '<'),
    context_before: context(),
    context_after: context(),
    is_buggy: index % 2,
  }));
}

export function writeJsonLines(path: string, records: unknown[]) {
  writeFileSync(path, records.map((record) => `${JSON.stringify(record)}\n`).join(''));
  return path;
}

/** Writes three splits, and returns them as command-line arguments. */
export function plantedSplits(folder: string, trainRows = 400) {
  return Object.entries({ train: trainRows, valid: 60, test: 80 }).flatMap(([split, count]) => [
    `--${split}`,
    writeJsonLines(join(folder, `${split}.jsonl`), plantedRows(count, split)),
  ]);
}

export const SMALL_MODEL = {
  embeddingSize: 16,
  width: 16,
  depth: 1,
  dropout: 0.1,
  learningRate: 0.02,
  epochs: 8,
  patience: 8,
};

export const setFlags = (settings: object) =>
  Object.entries(settings).flatMap(([key, value]) => ['--set', `${key}=${value}`]);

export const SMALL_MODEL_FLAGS = ['--preset', 'baseline', ...setFlags(SMALL_MODEL)];
