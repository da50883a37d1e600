import { investigate, type Investigation, reportOf } from '@faultline/locate';
import type { FixReport, FoundFix } from '@faultline/reports';
import { lineLeads, takeBackLeads } from './leads';
import { bestFirst, type PassingPatch, warningsOf } from './passing-patches';
import { PatchSearch } from './patch-search';
import { Proposer } from './proposer';
import type { FixContext, FixRequest } from './request';
import { openValidator } from './validation/validator';
import type { Confirmation, Validator } from './validation/verdict';

const DEFAULTS = { maxTime: 300, top: 1 };
const MAX_LATE_CONFIRMATIONS = 3;

function foundFixOf(passing: PassingPatch, confirmedOn?: string[]): FoundFix {
  const { patch, candidate, verdict } = passing;
  const tests = [...new Set([...verdict.tests, ...(confirmedOn ?? [])])];
  return {
    patch,
    origin: candidate.origin,
    tests,
    covering: verdict.covering,
    isConfirmed: !!confirmedOn,
    warnings: warningsOf(passing),
  };
}

/** Resolves to nothing as soon as the signal aborts. */
async function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T | undefined> {
  let abort = (): void => undefined;
  const aborted = new Promise<undefined>((resolve) => (abort = () => resolve(undefined)));
  signal?.addEventListener('abort', abort);
  try {
    return await Promise.race([work, aborted]);
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}

/** Searches and confirms in turn, until `top` patches are confirmed or the search is over. */
export async function confirmedFixes(
  search: PatchSearch,
  validator: Pick<Validator, 'confirm'>,
  top: number,
  { interruption, onProgress }: Pick<FixContext, 'interruption' | 'onProgress'>,
): Promise<Pick<FixReport, 'fixes' | 'warnings'>> {
  const [fixes, warnings]: [FoundFix[], string[]] = [[], []];
  let late = 0;
  do {
    await search.run(top - fixes.length);
    search.passing = bestFirst(search.passing);
    while (search.passing.length > 0 && fixes.length < top && !interruption?.aborted) {
      if (search.isOutOfTime && ++late > MAX_LATE_CONFIRMATIONS) break;
      const [next] = search.passing;
      onProgress?.({ stage: 'confirming', done: fixes.length, total: top });
      const answer: Confirmation | undefined = await unlessAborted(
        validator.confirm(next.patch, next.verdict),
        interruption,
      );
      if (!answer) break;
      search.passing.shift();
      if (answer.isConfirmed) fixes.push(foundFixOf(next, answer.tests));
      else
        warnings.push(
          `a patch passed in our JVM, and was dropped because it failed in the real build: ${answer.reason}`,
        );
    }
  } while (
    fixes.length < top &&
    search.summary.stopped_by === 'found' &&
    !search.isOutOfTime &&
    !interruption?.aborted
  );
  if (interruption?.aborted) {
    search.summary.stopped_by = 'interruption';
    fixes.push(...search.passing.slice(0, top - fixes.length).map((each) => foundFixOf(each)));
  }
  return { fixes, warnings: [...new Set(warnings)] };
}

async function repair(
  investigation: Investigation,
  request: FixRequest,
  context: FixContext,
): Promise<FixReport> {
  const { maxTime = DEFAULTS.maxTime, top = DEFAULTS.top } = request;
  const startedAt = performance.now();
  const located = reportOf(investigation);
  const proposer = new Proposer(investigation, context);
  const validator = await openValidator(investigation);
  try {
    const leads = [
      ...takeBackLeads(investigation),
      ...lineLeads(investigation.lines, (line) => proposer.propose(line)),
    ];
    const search = new PatchSearch(validator, leads, {
      ...context,
      maxMs: 1000 * maxTime - (performance.now() - startedAt),
    });
    const { fixes, warnings } = await confirmedFixes(search, validator, top, context);
    const later = [...investigation.red.warnings].filter((warning) => !located.warnings.includes(warning));
    return { fixes, search: search.summary, located, warnings: [...later, ...warnings] };
  } finally {
    await Promise.all([validator.close(), proposer.close()]);
  }
}

/** From the failing tests of the project around the current folder to patches that pass. It writes no source file. */
export async function findFixes(request: FixRequest, context: FixContext): Promise<FixReport> {
  // Until the fault is located, an interruption has nothing to keep.
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const { signal, interruption } = context;
  for (const each of [signal, interruption]) {
    each?.throwIfAborted();
    each?.addEventListener('abort', abort);
  }
  try {
    return await investigate('.', request, { ...context, signal: stop.signal }, (investigation) => {
      interruption?.removeEventListener('abort', abort);
      return repair(investigation, request, { ...context, signal: stop.signal });
    });
  } finally {
    for (const each of [signal, interruption]) each?.removeEventListener('abort', abort);
  }
}
