import { availableParallelism } from 'node:os';
import { setImmediate as pause } from 'node:timers/promises';
import { startThreads } from '@faultline/concurrency';
import { pMapIterable } from 'p-map';
import type { Target } from '../files/targets';
import type { Workplace } from '../workplace';
import { Analyser } from './analysis';
import { analyseTarget, recallTarget, type TargetResult } from './read-target';
import type { ScanThreadData } from './scan-thread';

const FILES_PER_TASK = 8;
/** A thread takes about as long to start as this many files take to score. */
const FILES_PER_THREAD = 40;
const TASKS_UNDER_WAY = 16;
const REMOTE_CALLS = 16;

async function* onThreads(
  targets: Target[],
  size: number,
  workplace: Workplace,
): AsyncGenerator<TargetResult> {
  const { scorer, settings, cache } = workplace;
  const data: ScanThreadData = { model: scorer.model, settings, cache: cache.options };
  const threads = await startThreads<Target[], TargetResult[]>('scan-thread', data, size);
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
export async function* analyseTargets(targets: Target[], workplace: Workplace): AsyncGenerator<TargetResult> {
  const { scorer, settings, cache } = workplace;
  const analyser = new Analyser(scorer, cache);
  // Native TensorFlow has threads of its own, and cannot be loaded in ours.
  const cores =
    !scorer.fingerprint || settings.backend === 'native' ? 1 : (settings.threads ?? availableParallelism());
  const unknown: Target[] = [];
  let seen = 0;
  for (const target of targets) {
    // Reading the history goes on meanwhile.
    seen++;
    await pause();
    const result = await recallTarget(target, analyser);
    if (result) yield result;
    else if (unknown.push(target) >= cores * FILES_PER_THREAD) break;
  }
  const size = Math.min(cores, Math.floor(unknown.length / FILES_PER_THREAD));
  const left = unknown.concat(targets.slice(seen));
  if (size > 1) yield* onThreads(left, size, workplace);
  else
    yield* pMapIterable(left, (each) => analyseTarget(each, analyser), {
      concurrency: scorer.fingerprint ? 2 : REMOTE_CALLS,
    });
}
