import { existsSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import type { ToolRun } from '../build-model';

export type RunResult = Awaited<ReturnType<ToolRun['run']>>;

/** Gives nothing if there is no such program, so that the caller can say what to install. */
export async function runIfPresent(
  run: ToolRun,
  ...[program, args, options]: Parameters<ToolRun['run']>
): Promise<RunResult | undefined> {
  const places =
    basename(program) === program
      ? (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, program))
      : [resolve(options.cwd, program)];
  const endings = process.platform === 'win32' ? ['', '.exe', '.cmd'] : [''];
  const isPresent = places.some((place) => endings.some((ending) => existsSync(place + ending)));
  return isPresent ? run.run(program, args, options) : undefined;
}
