import { tableText } from '@faultline/reports';
import { checkStorage, DatasetRepository } from '@faultline/storage';
import type { CommonOptions } from '../program/options';
import { printRemoved, removeEach, type RemoveOptions } from '../removal';
import { storageOf } from '../settings';
import { printResult } from '../terminal/output';

export async function list(options: CommonOptions): Promise<void> {
  const storage = await storageOf(options);
  await storage.store.check();
  const repository = new DatasetRepository(storage);
  const datasets: { dataset: string; created_at: string; records: Record<string, number> }[] = [];
  for (const { name, version } of await repository.list()) {
    const { reference, manifest } = await repository.get(`${name}@${version}`);
    const records = Object.fromEntries(
      Object.entries(manifest.splits).map(([split, counts]) => [split, counts.records]),
    );
    datasets.push({ dataset: reference, created_at: manifest.createdAt, records });
  }
  const rows = datasets.map(({ dataset, created_at, records }) => [
    dataset,
    ...['train', 'valid', 'test'].map((split) => String(records[split] ?? 0)),
    created_at,
  ]);
  await printResult(options.format, { datasets }, () =>
    tableText({ head: ['Data set', 'Train', 'Valid', 'Test', 'Created'], rows }),
  );
}

export async function prune(name: string, options: CommonOptions & { keep: number }): Promise<void> {
  const storage = await storageOf(options);
  await checkStorage(storage);
  const removed = await new DatasetRepository(storage).prune(name, options.keep);
  await printRemoved(options.format, removed);
}

export async function remove(datasets: string[], options: RemoveOptions): Promise<void> {
  const storage = await storageOf(options);
  await checkStorage(storage);
  const repository = new DatasetRepository(storage);
  await removeEach(datasets, options, {
    all: async () => (await repository.list()).map(({ name }) => name),
    remove: (dataset) => repository.remove(dataset),
  });
}
