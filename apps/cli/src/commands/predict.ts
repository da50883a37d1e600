import { type ModelOptions, predict as predictRecords } from '@faultline/api';
import { DataReader, type ReaderOptions } from '../data-reader';
import type { CommonOptions } from '../program/options';
import { print, warn } from '../terminal/output';

export async function predict(
  path: string,
  options: CommonOptions & ModelOptions & ReaderOptions,
): Promise<void> {
  const records = new DataReader(options).read(path, false);
  let isEmpty = true;
  for await (const prediction of predictRecords(records, { ...options, onWarning: warn })) {
    isEmpty = false;
    await print(JSON.stringify(prediction));
  }
  if (isEmpty) warn(`${path} holds no records`);
}
