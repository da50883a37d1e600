import type { Settings } from '@faultline/config';
import { type Checkpoint, readCheckpointFolder } from '@faultline/network';
import { connectStorage, ModelRegistry } from '@faultline/storage';

/** By its name, or from the folder that it was exported to. */
export async function readModel(
  wanted: string,
  settings: Settings,
): Promise<{ reference: string; checkpoint: Checkpoint }> {
  return /[/\\]/.test(wanted)
    ? { reference: wanted, checkpoint: await readCheckpointFolder(wanted) }
    : new ModelRegistry((await connectStorage(settings)).store).read(wanted);
}
