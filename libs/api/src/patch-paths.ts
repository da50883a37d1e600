import { basename, relative, resolve, sep } from 'node:path';
import { destinationOf, isWithin } from '@faultline/disk';
import { workTreeOf } from '@faultline/git';

/**
 * Git reads a patch's paths from the top of the repository, and follows no link. Outside git they start at `root`.
 * `onNote` hears of a file that is in neither.
 */
export function patchPathOf(path: string, root: string, onNote?: (message: string) => void): string {
  const real = destinationOf(resolve(path));
  const base = workTreeOf(real) ?? destinationOf(resolve(root));
  if (isWithin(base, real)) return relative(base, real).split(sep).join('/');
  onNote?.(`Apply the patch in the folder that holds ${real}.`);
  return basename(real);
}
