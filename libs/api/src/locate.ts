import { join } from 'node:path';
import { InputError } from '@faultline/errors';
import {
  type LocateContext,
  locateFault,
  type LocateProgress,
  type LocateRequest,
  locateTrace,
} from '@faultline/locate';
import { type LocateListing, type LocateReport, type LocateResult, locateResultOf } from '@faultline/reports';
import type { Abortable, SharedOptions } from './options';
import { inWorkspace, Workspace } from './session/workspace';

export interface LocateOptions extends LocateRequest, Omit<LocateListing, 'by'>, SharedOptions, Abortable {
  /** The text or bytes of a stack trace or a CI log. With it, nothing is built or run. */
  trace?: string | Uint8Array;
  onProgress?: (progress: LocateProgress) => void;
  /** Hears what is being done. */
  onNote?: (message: string) => void;
}

export function locateContextOf(
  workspace: Workspace,
  { signal, onProgress, onNote }: LocateOptions,
): LocateContext {
  // What failed is the code on the disk, whatever an editor holds.
  const saved = new Workspace(workspace.settings, workspace.resources);
  return {
    analyse: (paths) => saved.analyse(paths, { signal }),
    cacheFolder: join(workspace.settings.cacheDir, 'builds'),
    ...{ signal, onProgress, onNote },
  };
}

async function report(
  workspace: Workspace,
  options: LocateOptions,
  traceName?: string,
): Promise<LocateReport> {
  const { trace, tests, since, timeout, weights } = options;
  const context = locateContextOf(workspace, options);
  if (trace === undefined) return locateFault({ tests, since, timeout, weights }, context);
  const [stray] = Object.entries({ tests, timeout, weights }).find(([, value]) => value !== undefined) ?? [];
  if (stray) throw new InputError(`give a trace or ${stray}, not both: with a trace, no test is run`);
  return locateTrace({ trace, name: traceName, since }, context);
}

export async function locateJob(
  workspace: Workspace,
  _: undefined,
  options: LocateOptions,
): Promise<LocateResult> {
  return locateResultOf(await report(workspace, options), options);
}

/** The whole ranking, with the sources that the text and HTML formats show. */
export function locateForReport(options: LocateOptions, traceName?: string): Promise<LocateReport> {
  return inWorkspace(options, (workspace) => report(workspace, options, traceName));
}

/**
 * Ranks the lines that may make the tests of the project in the current folder fail. Without `trace`, it runs the
 * project's build and tests. Resolves to what `locate --format json` prints.
 */
export function locate(options: LocateOptions = {}): Promise<LocateResult> {
  return inWorkspace(options, (workspace) => locateJob(workspace, undefined, options));
}
