import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { findBuild, mainSourceOf, testNameOf } from '@faultline/builds';
import { destinationOf, isWithin } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import { readDiff } from '@faultline/findings';
import { workTreeOf } from '@faultline/git';
import { failedTestOf, investigate, type LocateContext, type LocateRequest } from '@faultline/locate';
import type { FailedTest } from '@faultline/reports';
import { openValidator } from './validation/validator';
import type { Verdict } from './validation/verdict';

/** What became of a patch. */
export interface PatchResult {
  verdict: 'passes' | 'does not compile' | 'still fails' | 'breaks others';
  /** The compiler's, with paths from the current folder and lines of the patched files. */
  errors: { path: string; line: number; message: string }[];
  /** Trying ends at the first failure, so there may be more. */
  failures: FailedTest[];
  /** As `CLASS#METHOD`. For a patch that passes, all that it was tried on. For another, those that turned it down. */
  tests: string[];
  /** For a patch that passes: how many tests ran the changed lines. */
  covering?: number;
  warnings: string[];
}

/** A name is from the top of the repository or of the build, with or without git's `a/` or `b/`. */
function pathFinder(): (name: string) => string {
  const here = destinationOf(process.cwd());
  const tops = [workTreeOf(here), findBuild(here)?.root, here].flatMap((top) => top ?? []);
  return (name) => {
    const paths = [name.replace(/^[abiw]\//, ''), name].flatMap((each) =>
      tops.map((top) => resolve(top, each)),
    );
    const missingFolders = (path: string): number =>
      existsSync(path) ? 0 : 1 + missingFolders(dirname(path));
    const path = destinationOf(paths.toSorted((a, b) => missingFolders(a) - missingFolders(b))[0]);
    if (!tops.some((top) => isWithin(top, path))) throw new InputError(`${name} is outside the project`);
    if (!path.endsWith('.java')) throw new InputError(`${name}: a patch may change only main Java sources`);
    return path;
  };
}

function resultOf(verdict: Verdict, warnings: string[]): PatchResult {
  const result = { verdict: verdict.kind, errors: [], failures: [], tests: [], warnings };
  if (verdict.kind === 'passes') return { ...result, tests: verdict.tests, covering: verdict.covering };
  if (verdict.kind === 'does not compile') {
    const shown = (path: string): string =>
      path && relative(destinationOf(process.cwd()), path).split(sep).join('/');
    return { ...result, errors: verdict.errors.map((error) => ({ ...error, path: shown(error.path) })) };
  }
  const failed = verdict.kind === 'still fails' ? [verdict.failure ?? []].flat() : verdict.failures;
  return { ...result, failures: failed.map(failedTestOf), tests: [...new Set(failed.map(testNameOf))] };
}

/** Tries a unified diff on the failing tests of the project around the current folder. It changes no file. */
export async function tryPatch(
  diff: string | Uint8Array,
  request: LocateRequest,
  context: LocateContext,
): Promise<PatchResult> {
  if (typeof diff !== 'string' && !(diff instanceof Uint8Array))
    throw new InputError('give the patch as the text or bytes of a unified diff');
  const patch = await readDiff(diff, pathFinder());
  return investigate(
    '.',
    { ...request, ignoresChanges: true, isRough: true },
    context,
    async (investigation) => {
      const { red, sources } = investigation;
      for (const { path, before } of patch) {
        const source = mainSourceOf(red.build, path);
        const isGenerated = source && before.length > 0 && sources.pathOf(source.name) === undefined;
        if (!source || isGenerated)
          throw new InputError(
            `${path}: a patch may change only main Java sources, of the modules that the tests use`,
          );
      }
      const validator = await openValidator(investigation, 1);
      try {
        const until = context.signal ?? new AbortController().signal;
        for await (const [, verdict] of validator.tryAll(0, [patch], until))
          return resultOf(verdict, [...red.warnings]);
        throw until.reason;
      } finally {
        await validator.close();
      }
    },
  );
}
