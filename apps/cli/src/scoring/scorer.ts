import {
  architectureOf,
  Model,
  ModelRegistry,
  readCheckpointFolder,
  type RecordScores,
  type ScoringRequest,
  useBackend,
} from '@faultline/models';
import { connectStorage, type Settings } from '@faultline/platform';

/** A model in this process or behind a server. Both give the same scores. */
export interface Scorer {
  /** NAME@VERSION, or the folder of an exported model. */
  model: string;
  score(requests: ScoringRequest[]): Promise<RecordScores[]>;
  close(): void;
}

export interface ScorerChoice {
  model?: string;
  server?: string;
}

async function loadModel(wanted: string, settings: Settings): Promise<Model> {
  const { reference, checkpoint } = /[/\\]/.test(wanted)
    ? { reference: wanted, checkpoint: await readCheckpointFolder(wanted) }
    : await new ModelRegistry((await connectStorage(settings)).store).read(wanted);
  // Native TensorFlow takes a second to load, and a model that scores on the kernels would not use it.
  const skipsNative = settings.backend === 'auto' && architectureOf(checkpoint.manifest.config).onSimd;
  await useBackend(skipsNative ? { ...settings, backend: 'wasm' } : settings);
  return Model.load(reference, checkpoint);
}

export async function openScorer({ model, server }: ScorerChoice, settings: Settings): Promise<Scorer> {
  if (server) return (await import('./remote-scorer')).openRemoteScorer(server, model ?? '', settings);
  const loaded = await loadModel(model ?? settings.model, settings);
  return {
    model: loaded.reference,
    score: (requests) => loaded.score(requests),
    close: () => loaded.dispose(),
  };
}
