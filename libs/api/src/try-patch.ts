import { type PatchResult, tryPatch as judgePatch } from '@faultline/repair';
import { locateContextOf, type LocateOptions } from './locate';
import type { Abortable, SharedOptions } from './options';
import { inWorkspace, type Workspace } from './session/workspace';

export interface TryPatchOptions
  extends Pick<LocateOptions, 'tests' | 'timeout' | 'onProgress' | 'onNote'>, SharedOptions, Abortable {}

export function tryPatchJob(
  workspace: Workspace,
  diff: string | Uint8Array,
  options: TryPatchOptions,
): Promise<PatchResult> {
  const { tests, timeout } = options;
  return judgePatch(diff, { tests, timeout }, locateContextOf(workspace, options));
}

/**
 * Tries a unified diff on the failing tests of the project in the current folder, and on the passing tests that run
 * the changed lines. It runs the project's build and tests, and changes no source file.
 */
export function tryPatch(diff: string | Uint8Array, options: TryPatchOptions = {}): Promise<PatchResult> {
  return inWorkspace(options, (workspace) => tryPatchJob(workspace, diff, options));
}
