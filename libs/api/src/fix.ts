import { relative, sep } from 'node:path';
import { inspect } from 'node:util';
import { findBuild } from '@faultline/builds';
import { destinationOf } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import { applyPatch } from '@faultline/findings';
import { findFixes, type FixProgress, type FixRequest } from '@faultline/repair';
import { type FixReport, type FixResult, fixResultOf, type FixView } from '@faultline/reports';
import { locateContextOf } from './locate';
import type { Abortable, SharedOptions } from './options';
import { patchPathOf } from './patch-paths';
import { inWorkspace, type Workspace } from './session/workspace';

export interface FixOptions extends FixRequest, SharedOptions, Abortable {
  /** Write the first confirmed fix to the project. Nothing else changes a source file. */
  apply?: boolean;
  onProgress?: (progress: FixProgress) => void;
  /** Hears what is being done. */
  onNote?: (message: string) => void;
}

function report(workspace: Workspace, options: FixOptions, interruption?: AbortSignal): Promise<FixReport> {
  const { tests, since, timeout, weights, maxTime, top, signal, onProgress, onNote } = options;
  return findFixes(
    { tests, since, timeout, weights, maxTime, top },
    {
      ...locateContextOf(workspace, { signal, onNote }),
      suggest: async (request) => (await workspace.suggester()).suggest(request),
      onProgress,
      interruption,
    },
  );
}

export function fixViewOf(applied: number | null, onNote?: (message: string) => void): FixView {
  const here = destinationOf(process.cwd());
  const root = findBuild(here)?.root ?? here;
  return {
    applied,
    patchPathOf: (path) => patchPathOf(path, root, onNote),
    shownPathOf: (path) => relative(here, path).split(sep).join('/'),
  };
}

/** Writes the first confirmed fix, and gives its number. */
export function applyFirstFix({ fixes }: FixReport): number | null {
  const index = fixes.findIndex(({ isConfirmed }) => isConfirmed);
  if (index < 0) return null;
  applyPatch(fixes[index].patch);
  return index + 1;
}

export async function fixJob(workspace: Workspace, _: undefined, options: FixOptions): Promise<FixResult> {
  const { apply = false, signal, onNote } = options;
  if (typeof apply !== 'boolean') throw new InputError(`apply cannot be ${inspect(apply)}: expected boolean`);
  const found = await report(workspace, options);
  signal?.throwIfAborted();
  return fixResultOf(found, fixViewOf(apply ? applyFirstFix(found) : null, onNote));
}

/** It writes nothing. `interruption` ends the search with what it has found. */
export function fixForReport(options: FixOptions, interruption: AbortSignal): Promise<FixReport> {
  return inWorkspace(options, (workspace) => report(workspace, options, interruption));
}

/**
 * Searches for a patch that makes the failing tests of the project in the current folder pass. It runs the project's
 * build and tests. Resolves to what `fix --format json` prints.
 */
export function fix(options: FixOptions = {}): Promise<FixResult> {
  return inWorkspace(options, (workspace) => fixJob(workspace, undefined, options));
}
