import type { Progress } from '@faultline/api';
import { ProgressBar } from './progress-bar';

const NOUNS = { history: 'commits', files: 'files', fixes: 'fixes' };

/** Runs work whose stages overlap under one bar, which follows the stage that is furthest behind. */
export async function withProgress<T>(
  title: string,
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  const bar = new ProgressBar(title);
  const stages = new Map<Progress['stage'], Progress>();
  try {
    return await work((progress) => {
      const all = [...stages.set(progress.stage, progress).values()];
      const share = Math.min(...all.map(({ done, total }) => done / total));
      const detail = all.map(({ stage, done, total }) => `${done} of ${total} ${NOUNS[stage]}`);
      bar.update(Math.floor(1000 * share), 1000, detail.join(', '));
    });
  } finally {
    bar.stop();
  }
}
