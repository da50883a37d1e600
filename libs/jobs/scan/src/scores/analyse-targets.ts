import { setImmediate as pause } from 'node:timers/promises';
import { pMapIterable } from 'p-map';
import type { Target } from '../files/targets';
import type { ScanContext } from '../context';
import { Analyser } from './analysis';
import { analyseTarget, recallTarget, type TargetResult } from './read-target';

const FILES_PER_TASK = 8;
/** A thread takes about as long to start as this many files take to score. */
const FILES_PER_THREAD = 40;
const TASKS_UNDER_WAY = 16;
const REMOTE_CALLS = 16;

async function* onThreads(
  targets: Target[],
  size: number,
  context: ScanContext,
): AsyncGenerator<TargetResult> {
  const threads = await context.startThreads(size);
  const tasks = Array.from({ length: Math.ceil(targets.length / FILES_PER_TASK) }, (_, task) =>
    targets.slice(task * FILES_PER_TASK, (task + 1) * FILES_PER_TASK),
  );
  try {
    for await (const results of pMapIterable(tasks, (task) => threads.run(task), {
      concurrency: TASKS_UNDER_WAY * size,
    }))
      yield* results;
  } finally {
    await threads.stop();
  }
}

/** One result for each target, in no fixed order. Threads start only if the cache leaves them enough to do. */
export async function* analyseTargets(targets: Target[], context: ScanContext): AsyncGenerator<TargetResult> {
  const { scorer, cache, maxThreads } = context;
  const analyser = new Analyser(scorer, cache);
  const unknown: Target[] = [];
  let seen = 0;
  for (const target of targets) {
    // Reading the history goes on meanwhile.
    seen++;
    await pause();
    const result = await recallTarget(target, analyser);
    if (result) yield result;
    else if (unknown.push(target) >= maxThreads * FILES_PER_THREAD) break;
  }
  const size = Math.min(maxThreads, Math.floor(unknown.length / FILES_PER_THREAD));
  const left = unknown.concat(targets.slice(seen));
  if (size > 1) {
    yield* onThreads(left, size, context);
    return;
  }
  const concurrency = scorer.fingerprint ? 2 : REMOTE_CALLS;
  for await (const result of pMapIterable(left, (each) => analyseTarget(each, analyser), { concurrency })) {
    yield result;
    // Scoring holds the thread, and an abort or another job must get its turn between files.
    await pause();
  }
}
