import {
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
  await useBackend(settings);
  if (/[/\\]/.test(wanted)) return Model.load(wanted, await readCheckpointFolder(wanted));
  const { reference, checkpoint } = await new ModelRegistry((await connectStorage(settings)).store).read(
    wanted,
  );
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
