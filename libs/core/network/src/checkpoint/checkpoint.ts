import { changeConfig, type Config } from '@faultline/config';
import { sha256 } from '@faultline/disk';
import { checkFormatVersion, Failure, messageOf } from '@faultline/errors';
import type { SplitCounts, SplitName } from '@faultline/records';
import type { Calibration } from './calibration';

const CHECKPOINT_FORMAT_VERSION = 1;

/** One look at the valid split. */
export interface HistoryPoint {
  member: number;
  step: number;
  epoch: number;
  /** The mean since the last look. */
  trainLoss: number;
  validLoss: number;
  /** A language model has none. */
  validAuc?: number;
}

export interface TrainingSummary {
  backend: string;
  seconds: number;
  instancesSeen: number;
  validLoss: number;
  /** A language model has none. */
  validAuc?: number;
  history: HistoryPoint[];
}

export type CheckpointFiles = {
  'weights.bin': Buffer;
  'encoder.json.br': Buffer;
  'optimizer.bin'?: Buffer;
};

export type CheckpointFileName = keyof CheckpointFiles;
export const CHECKPOINT_FILE_NAMES: CheckpointFileName[] = [
  'weights.bin',
  'encoder.json.br',
  'optimizer.bin',
];

export interface CheckpointManifest {
  formatVersion: number;
  id: string;
  createdAt: string;
  config: Config;
  dataset: { reference: string; splits: Partial<Record<SplitName, SplitCounts>> };
  training: TrainingSummary;
  calibration: Calibration;
  /** The SHA-256 of each file. */
  checksums: Partial<Record<CheckpointFileName, string>>;
}

export interface Checkpoint {
  manifest: CheckpointManifest;
  files: CheckpointFiles;
}

export function createCheckpoint(
  content: Omit<CheckpointManifest, 'formatVersion' | 'checksums'>,
  files: CheckpointFiles,
): Checkpoint {
  const checksums = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, sha256(bytes)]));
  return { manifest: { ...content, formatVersion: CHECKPOINT_FORMAT_VERSION, checksums }, files };
}

/** Checks a stored manifest, and fills in settings that were added since it was written. */
export function checkManifest(reference: string, stored: CheckpointManifest): CheckpointManifest {
  checkFormatVersion(`model ${reference}`, stored?.formatVersion, CHECKPOINT_FORMAT_VERSION);
  try {
    const { checksums, calibration, training, config } = stored;
    if (!checksums?.['weights.bin'] || !checksums['encoder.json.br'])
      throw new Error('checksums are missing');
    if (!Number.isFinite(calibration?.intercept) || !calibration.quantiles?.length)
      throw new Error('the calibration is missing');
    if (!training?.history || !config) throw new Error('settings or history are missing');
    return { ...stored, config: changeConfig({}, config) };
  } catch (cause) {
    throw new Failure('corrupt', `the manifest of model ${reference} is corrupt: ${messageOf(cause)}`, {
      cause,
    });
  }
}

/** Reads the files that the manifest lists, and checks each. Scoring has no use for the optimiser's state. */
export async function readCheckpoint(
  reference: string,
  manifest: CheckpointManifest,
  readFile: (name: CheckpointFileName) => Promise<Buffer | undefined>,
  withOptimizer: boolean,
): Promise<Checkpoint> {
  const files: Partial<CheckpointFiles> = {};
  for (const name of CHECKPOINT_FILE_NAMES) {
    if (!manifest.checksums[name] || (name === 'optimizer.bin' && !withOptimizer)) continue;
    const bytes = await readFile(name);
    if (!bytes || sha256(bytes) !== manifest.checksums[name]) {
      throw new Failure(
        'corrupt',
        `model ${reference} is corrupt: ${name} ${bytes ? 'fails its checksum' : 'is missing'}`,
      );
    }
    files[name] = bytes;
  }
  return { manifest, files: files as CheckpointFiles };
}
