import type { Settings } from '@faultline/config';
import { sha256 } from '@faultline/disk';
import { useBackend } from '@faultline/network';
import { recordOf, type Scorer } from '@faultline/scan';
import { checkModelKind, hasKernels, Model, portableOf } from '@faultline/scoring';
import { readModel } from './read-model';

export interface ScorerChoice {
  model?: string;
  server?: string;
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
