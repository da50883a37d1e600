import { installedPath } from '@faultline/installation';
import { createCheckpoint, readFolderManifest } from '@faultline/network/checkpoint';
import { temporaryFolder } from '@faultline/testing';
import { expect, it } from 'vitest';
import { FolderStore } from '../store/folder-store';
import { ModelRegistry } from './registry';

async function registryOf(versions: number) {
  const store = new FolderStore(temporaryFolder());
  const [registry, manifest] = [
    new ModelRegistry(store),
    await readFolderManifest(installedPath('models/bundled')),
  ];
  const publish = (id: string) =>
    registry.publish(
      'mine',
      createCheckpoint(
        { ...manifest, id },
        { 'weights.bin': Buffer.from(id), 'encoder.json.br': Buffer.from(id) },
      ),
    );
  for (let version = 1; version <= versions; version++) await publish(`v${version}`);
  return { store, registry, publish };
}

it('prunes old versions with their files, but no labelled one, and reuses no number', async () => {
  const { store, registry, publish } = await registryOf(4);
  await registry.label('mine@2', 'stable');
  expect(await registry.prune('mine', 1)).toEqual(['mine@1', 'mine@3']);
  expect(await store.list('checkpoints')).toHaveLength(4);
  expect(String((await registry.read('mine@stable')).checkpoint.files['weights.bin'])).toBe('v2');
  await expect(registry.read('mine@3')).rejects.toMatchObject({ kind: 'not-found' });
  expect(await publish('v5')).toBe('mine@5');
});

it('withdraws one label, which frees its version', async () => {
  const { registry } = await registryOf(2);
  await registry.label('mine@1', 'old');
  await registry.label('mine@2', 'stable');
  await registry.unlabel('mine', 'old');
  await expect(registry.resolve('mine@old')).rejects.toMatchObject({ kind: 'not-found' });
  await expect(registry.unlabel('mine', 'old')).rejects.toMatchObject({ kind: 'not-found' });
  expect(await registry.resolve('mine@stable')).toBe('mine@2');
  expect(await registry.prune('mine', 1)).toEqual(['mine@1']);
});
