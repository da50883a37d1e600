import type { Settings } from '@faultline/config';
import { sha256 } from '@faultline/disk';
import type { CodeUnit } from '@faultline/java';
import { readCheckpointFolder, useBackend } from '@faultline/network';
import { SourceFile } from '@faultline/proto';
import { hasKernels, Model, type RecordScores, type ScoringRequest } from '@faultline/scoring';
import { connectStorage, ModelRegistry } from '@faultline/storage';

/** A model in this process or behind a server. Both give the same scores. */
export interface Scorer {
  /** NAME@VERSION, or the folder of an exported model. */
  model: string;
  /** Stands for all that decides a score but the file. A server has none: what it runs on cannot be known. */
  fingerprint?: string;
  /** Spares `score` the parsing of a request that brings the result along. */
  parse(source: string): CodeUnit;
  score(requests: ScoringRequest[]): Promise<RecordScores[]>;
  close(): void;
}

export interface ScorerChoice {
  model?: string;
  server?: string;
}

export const recordOf = (source: string): ScoringRequest['record'] => ({
  file: SourceFile.create({ source }),
});

export async function openScorer(
  { model: named, server }: ScorerChoice,
  settings: Settings,
): Promise<Scorer> {
  if (server) return (await import('./remote-scorer')).openRemoteScorer(server, named ?? '', settings);
  const wanted = named ?? settings.model;
  const { reference, checkpoint } = /[/\\]/.test(wanted)
    ? { reference: wanted, checkpoint: await readCheckpointFolder(wanted) }
    : await new ModelRegistry((await connectStorage(settings)).store).read(wanted);
  // Native TensorFlow takes a second to load, and a model that scores on the kernels would not use it.
  const skipsNative = settings.backend === 'auto' && hasKernels(checkpoint.manifest.config);
  const backend = await useBackend(skipsNative ? { ...settings, backend: 'wasm' } : settings);
  const model = await Model.load(reference, checkpoint);
  return {
    model: reference,
    fingerprint: sha256(Buffer.from(JSON.stringify([checkpoint.manifest, backend.name, backend.device]))),
    parse: (source) => model.parse(recordOf(source)),
    score: (requests) => model.score(requests),
    close: () => model.dispose(),
  };
}
