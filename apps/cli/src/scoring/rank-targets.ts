import { availableParallelism } from 'node:os';
import { mapInOrder, type Settings, startThreads } from '@faultline/platform';
import { count } from '@faultline/reports';
import { Ranking, scoreTargets, type Selection, type Target, type TargetResult } from '@faultline/scan';
import { ProgressBar } from '../terminal/progress-bar';
import type { ScanThreadData } from './scan-thread';
import type { Scorer } from './scorer';

const FILES_PER_TASK = 8;
/** A thread takes about as long to start as this many files take to score. */
const FILES_PER_THREAD = 40;
const TASKS_UNDER_WAY = 16;

async function* tasksOf(targets: Target[]): AsyncGenerator<Target[]> {
  for (let from = 0; from < targets.length; from += FILES_PER_TASK)
    yield targets.slice(from, from + FILES_PER_TASK);
}

export async function rankTargets(
  selection: Selection,
  scorer: Scorer,
  limit: number,
  settings: Settings,
  isRemote: boolean,
): Promise<Ranking> {
  const { targets } = selection;
  // Native TensorFlow has threads of its own, and cannot be loaded in ours.
  const size =
    isRemote || settings.backend === 'native'
      ? 1
      : Math.min(settings.threads ?? availableParallelism(), Math.floor(targets.length / FILES_PER_THREAD));
  const data: ScanThreadData = { model: scorer.model, settings, limit };
  const threads =
    size > 1 ? await startThreads<Target[], TargetResult[]>('scan-thread', data, size) : undefined;
  const run =
    threads?.run ?? ((task: Target[]): Promise<TargetResult[]> => scoreTargets(task, scorer.score, limit));
  const [ranking, bar] = [new Ranking(selection, limit), new ProgressBar('Scanning')];
  let done = 0;
  try {
    for await (const results of mapInOrder(tasksOf(targets), threads ? TASKS_UNDER_WAY * size : 2, run)) {
      for (const result of results) ranking.add(result);
      bar.update(
        (done += results.length),
        targets.length,
        `${done.toLocaleString('en')} of ${count(targets.length, 'file')}`,
      );
    }
    return ranking;
  } finally {
    bar.stop();
    await threads?.stop();
  }
}
