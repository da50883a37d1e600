import { type BigIntStats, fstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

const MAX_LINKS = 40;

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Where a path leads through any links or, if nothing is there yet, where a file written to it would be. */
export function destinationOf(path: string, links = { left: MAX_LINKS }): string {
  const real = attempt(() => realpathSync.native(path));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const folder = destinationOf(dirname(path), links);
  const own = join(folder, basename(path));
  const target = links.left > 0 ? attempt(() => readlinkSync(own)) : undefined;
  if (target === undefined) return own;
  links.left--;
  // Not joined: that would cancel "link/.." without following the link.
  return destinationOf(isAbsolute(target) ? target : folder + sep + target, links);
}

export function isWithin(folder: string, path: string): boolean {
  const below = relative(folder, path);
  return below.split(sep)[0] !== '..' && !isAbsolute(below);
}

/** The same for every name, link and descriptor of one file. Undefined for what holds no data: a pipe, a device, a folder. */
export function fileIdentityOf(file: string | number): string | undefined {
  const statusOf = (path: string): BigIntStats | undefined => attempt(() => statSync(path, { bigint: true }));
  const status =
    typeof file === 'number'
      ? attempt(() => fstatSync(file, { bigint: true }))
      : (statusOf(file) ?? statusOf(destinationOf(file)));
  if (status) return status.isFile() ? `${status.dev}:${status.ino}` : undefined;
  return typeof file === 'number' ? undefined : destinationOf(file);
}
