import { join } from 'node:path';
import { FileBuild } from '@faultline/repair';
import type { Abortable } from './options';
import type { Workspace } from './session/workspace';

export function buildOfFile(
  { settings }: Workspace,
  path: string,
  { build, signal, onNote }: Abortable & { build?: boolean; onNote?: (message: string) => void },
): FileBuild {
  return new FileBuild(path, {
    cacheFolder: join(settings.cacheDir, 'builds'),
    mayAsk: build,
    signal,
    onNote,
  });
}
