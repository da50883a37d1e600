import { destinationOf, isWithin } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import { ProjectCopy } from '../copies/project-copy';
import { locationIn, runIn } from '../copies/run-in-copy';
import type { Build, BuildLocation, BuildTool, ToolRun } from '../tools/build-model';
import type { WatchedRun } from '../tools/tool-run';

export interface CopyPlan {
  /** The folder to copy, which must hold the build. */
  root: string;
  timeoutMs: number;
}

/** The answer that the tool would give in the project itself, where nothing is compiled or written. */
export async function askInCopy(
  {
    tool,
    location,
    run,
    wanted,
  }: { tool: BuildTool; location: BuildLocation; run: WatchedRun; wanted?: string[] },
  { root, timeoutMs }: CopyPlan,
  signal?: AbortSignal,
): Promise<Build> {
  const original = destinationOf(root);
  if (!isWithin(original, location.root))
    throw new InputError(`the build in ${location.root} is outside ${root}: see --root`);
  // The check's own copy warns of what is left out.
  const copy = await ProjectCopy.plan(root, run.scratch, () => undefined, signal);
  await copy.restore(signal);
  const runThere = runIn(copy, run);
  const runInCopy: ToolRun['run'] = async (program, args, options) => {
    const result = await runThere(program, args, { ...options, timeoutMs });
    if (result.timedOut) throw new InputError(`it took over ${timeoutMs / 1000} s`);
    return result;
  };
  const build = await tool.ask(
    locationIn(copy, location),
    { ...run, run: runInCopy },
    wanted?.map((folder) => copy.pathOf(folder)),
  );
  const leadBack = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? value.split(copy.pathOf(original)).join(original) : value;
  return JSON.parse(JSON.stringify(build), leadBack) as Build;
}
