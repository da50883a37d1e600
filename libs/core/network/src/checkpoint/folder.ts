import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describeFileError, InputError } from '@faultline/errors';
import { checkManifest, type Checkpoint, type CheckpointManifest, readCheckpoint } from './checkpoint';

const MANIFEST = 'manifest.json';

export async function readFolderManifest(folder: string): Promise<CheckpointManifest> {
  let stored: CheckpointManifest;
  try {
    stored = JSON.parse(await readFile(join(folder, MANIFEST), 'utf8')) as CheckpointManifest;
  } catch (cause) {
    throw new InputError(`${folder} is not an exported model: ${MANIFEST}: ${describeFileError(cause)}`, {
      cause,
    });
  }
  return checkManifest(folder, stored);
}

export async function readCheckpointFolder(folder: string, withOptimizer = false): Promise<Checkpoint> {
  const read = (name: string): Promise<Buffer | undefined> =>
    readFile(join(folder, name)).catch(() => undefined);
  return readCheckpoint(folder, await readFolderManifest(folder), read, withOptimizer);
}

export async function writeCheckpointFolder(folder: string, { manifest, files }: Checkpoint): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    if ((await readdir(folder)).length > 0) throw new Error('the folder is not empty');
    for (const [name, bytes] of Object.entries(files)) await writeFile(join(folder, name), bytes);
    await writeFile(join(folder, MANIFEST), `${JSON.stringify(manifest)}\n`);
  } catch (cause) {
    throw new InputError(`cannot export to ${folder}: ${describeFileError(cause)}`, { cause });
  }
}
