import { randomUUID } from 'node:crypto';
import { compactCheckpoint, readCheckpointFolder, writeCheckpointFolder } from '@faultline/network';
import { printable, tableText } from '@faultline/reports';
import { ModelRegistry } from '@faultline/storage';
import type { CommonOptions } from '../program/options';
import { printRemoved, removeEach, type RemoveOptions } from '../removal';
import { storageOf } from '../settings';
import { printResult } from '../terminal/output';

const registryOf = async (options: CommonOptions): Promise<ModelRegistry> =>
  new ModelRegistry((await storageOf(options)).store);

export async function list(options: CommonOptions): Promise<void> {
  const summaries = await (await registryOf(options)).summarise();
  const models = summaries.map(({ createdAt, ...summary }) => ({ ...summary, created_at: createdAt }));
  const rows = models.map(({ model, labels, architecture, created_at }) => [
    model,
    labels.join(', '),
    architecture,
    created_at,
  ]);
  await printResult(options.format, { models }, () =>
    tableText({ head: ['Model', 'Labels', 'Architecture', 'Created'], rows }),
  );
}

export async function show(wanted: string, options: CommonOptions): Promise<void> {
  const { reference: model, manifest } = await (await registryOf(options)).describe(wanted);
  const { createdAt, dataset, training, config } = manifest;
  const facts = {
    created: createdAt,
    'data set': dataset.reference,
    'trained in': `${Math.round(training.seconds)} s on ${training.backend}`,
    'valid loss': training.validLoss.toFixed(4),
    ...config,
  };
  const rows = Object.entries(facts).map(([key, value]) => [key, String(value)]);
  await printResult(options.format, { model, manifest }, () => tableText({ head: ['Model', model], rows }));
}

export async function label(wanted: string, name: string, options: CommonOptions): Promise<void> {
  const model = await (await registryOf(options)).label(wanted, name);
  await printResult(
    options.format,
    { model, label: name },
    () => `${model.split('@')[0]}@${name} is now ${model}`,
  );
}

export async function unlabel(model: string, name: string, options: CommonOptions): Promise<void> {
  await (await registryOf(options)).unlabel(model, name);
  await printResult(
    options.format,
    { removed: `${model}@${name}` },
    () => `Removed the label ${model}@${name}`,
  );
}

export async function exportModel(
  wanted: string,
  folder: string,
  options: CommonOptions & { compact?: boolean },
): Promise<void> {
  const { reference: model, checkpoint } = await (await registryOf(options)).read(wanted, !options.compact);
  await writeCheckpointFolder(folder, options.compact ? compactCheckpoint(checkpoint) : checkpoint);
  await printResult(options.format, { model, folder }, () => `Exported ${model} to ${printable(folder)}`);
}

export async function importModel(folder: string, options: CommonOptions & { name: string }): Promise<void> {
  const { manifest, files } = await readCheckpointFolder(folder, true);
  const model = await (
    await registryOf(options)
  ).publish(options.name, { manifest: { ...manifest, id: randomUUID() }, files });
  await printResult(options.format, { model }, () => `Imported ${model}`);
}

export async function prune(name: string, options: CommonOptions & { keep: number }): Promise<void> {
  const removed = await (await registryOf(options)).prune(name, options.keep);
  await printRemoved(options.format, removed);
}

export async function remove(models: string[], options: RemoveOptions & { force?: boolean }): Promise<void> {
  const registry = await registryOf(options);
  await removeEach(models, options, {
    all: () => registry.names(),
    remove: (model) => registry.remove(model, options.force),
  });
}
