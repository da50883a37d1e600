import { readRecords } from '@faultline/datasets';
import type { DataRecord } from '@faultline/proto';

export async function allRows(path: string): Promise<DataRecord[]> {
  const records: DataRecord[] = [];
  for await (const { record } of readRecords(path, { labelled: true })) records.push(record);
  return records;
}

export async function* streamOf<T>(items: T[]): AsyncGenerator<T> {
  yield* items;
}
