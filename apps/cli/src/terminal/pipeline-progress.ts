import type { Observer } from '@faultline/pipeline';
import type { Progress } from '@faultline/proto/services';
import { count } from '@faultline/reports';
import { duration, note, noteLines, warn } from './output';
import { describeDataset } from './pipeline-summaries';
import { ProgressBar } from './progress-bar';

function describeProgress({ member, epoch, loss, rowsPerSecond, secondsLeft, validAuc }: Progress): string {
  const valid = validAuc === undefined ? '' : `  valid AUC ${validAuc.toFixed(3)}`;
  // An ensemble's networks train in turn, and each counts its epochs from 1.
  const network = member > 1 ? `network ${member}  ` : '';
  return `${network}epoch ${epoch}  loss ${loss.toFixed(3)}  ${Math.round(rowsPerSecond)} rows/s  ${duration(secondsLeft)} left${valid}`;
}

export const terminalObserver: Observer = {
  warn,
  tokenizing() {
    const [bar, startedAt] = [new ProgressBar('Tokenizing'), Date.now()];
    return {
      update: (records) =>
        bar.update(0, 0, `${count(records, 'record')} read, ${duration((Date.now() - startedAt) / 1000)}`),
      stop: () => bar.stop(),
    };
  },
  training() {
    const bar = new ProgressBar('Training');
    return {
      update: (progress) => bar.update(progress.step, progress.totalSteps, describeProgress(progress)),
      stop: () => bar.stop(),
    };
  },
  tokenized: (dataset) => noteLines(describeDataset(dataset)),
  trained: (model) => note(`Trained ${model}; evaluating it`),
};
