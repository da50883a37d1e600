import { readKnownBugs } from '@faultline/datasets';
import { type LocateRefit, refitLocate } from '@faultline/locate';
import { locateContextOf, type LocateOptions } from './locate';
import { inWorkspace } from './session/workspace';

export type { LocateRefit };

/** `path` lists the bugs. Their projects are built, and their tests run. */
export function refitLocateOn(path: string, options: LocateOptions): Promise<LocateRefit> {
  return inWorkspace(options, async (workspace) =>
    refitLocate(await readKnownBugs(path), locateContextOf(workspace, options)),
  );
}
