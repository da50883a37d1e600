import { realpathSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';

/** Why a path may not be read, if links lead it out of a folder or into git's own files. `boundary` is a real path. */
export function escapeOf(path: string, boundary: string): string | undefined {
  const below = relative(boundary, realpathSync.native(path));
  const parts = below.split(sep);
  if (parts[0] === '..' || isAbsolute(below))
    return 'symbolic link: it leads outside the repository or folder';
  return parts.includes('.git') && !path.split(/[\\/]/).includes('.git')
    ? "symbolic link: it leads into git's own folder"
    : undefined;
}
