import type { Settings } from '@faultline/config';
import { sha256 } from '@faultline/disk';
import { type Checkpoint, readCheckpointFolder, useBackend } from '@faultline/network';
import { SourceFile } from '@faultline/proto';
import { checkModelKind, hasKernels, Model, portableOf, type ScoringRequest } from '@faultline/scoring';
import { connectStorage, ModelRegistry } from '@faultline/storage';
import type { Scorer } from './scorer-type';

export type { Scorer };

export interface ScorerChoice {
  model?: string;
  server?: string;
}

export const recordOf = (source: string): ScoringRequest['record'] => ({
  file: SourceFile.create({ source }),
});

/** By its name, or from the folder that it was exported to. */
export async function readModel(
  wanted: string,
  settings: Settings,
): Promise<{ reference: string; checkpoint: Checkpoint }> {
  return /[/\\]/.test(wanted)
    ? { reference: wanted, checkpoint: await readCheckpointFolder(wanted) }
    : new ModelRegistry((await connectStorage(settings)).store).read(wanted);
}

export async function openScorer(
  { model: named, server }: ScorerChoice,
  settings: Settings,
): Promise<Scorer> {
  if (server) return (await import('./remote-scorer')).openRemoteScorer(server, named ?? '', settings);
  const { reference, checkpoint } = await readModel(named ?? settings.model, settings);
  checkModelKind('lines', reference, checkpoint);
  // TensorFlow takes long to load, and a model that scores on the kernels would not use it.
  const triesKernels = settings.backend !== 'native' && hasKernels(checkpoint.manifest.config);
  const backend = triesKernels ? { name: 'wasm', device: 'CPU' } : await useBackend(settings);
  const startWasm = (): Promise<unknown> => useBackend({ ...settings, backend: 'wasm' });
  const model = await Model.load(reference, checkpoint, triesKernels ? startWasm : undefined);
  return {
    model: reference,
    fingerprint: sha256(Buffer.from(JSON.stringify([checkpoint.manifest, backend.name, backend.device]))),
    portable:
      backend.name === 'wasm'
        ? portableOf(reference, checkpoint, { ...settings, backend: 'wasm' })
        : undefined,
    parse: (source) => model.parse(recordOf(source)),
    score: (requests) => model.score(requests),
    close: () => model.dispose(),
  };
}
