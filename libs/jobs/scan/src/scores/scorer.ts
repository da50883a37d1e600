import type { CodeUnit } from '@faultline/java';
import { SourceFile } from '@faultline/proto';
import type { PortableModel, RecordScores, ScoringRequest } from '@faultline/scoring';

export type Scored = Pick<RecordScores, 'lines' | 'warnings'>;

export const recordOf = (source: string): ScoringRequest['record'] => ({
  file: SourceFile.create({ source }),
});

/** A model in this process or behind a server. Both give the same scores. */
export interface Scorer {
  /** NAME@VERSION, or the folder of an exported model. */
  model: string;
  /** Stands for all that decides a score but the file. A server has none: what it runs on cannot be known. */
  fingerprint?: string;
  /** For workers. Absent where they would not help: behind a server, or on native TensorFlow with its own threads. */
  portable?: PortableModel;
  /** Spares `score` the parsing of a request that brings the result along. */
  parse(source: string): CodeUnit;
  score(requests: ScoringRequest[]): Promise<Scored[]>;
  close(): void;
}
