import type { FixProgress } from '@faultline/api';
import { duration, note, warn } from './output';
import { ProgressBar } from './progress-bar';

const TITLES = {
  building: 'Building',
  testing: 'Testing',
  probing: 'Probing',
  ranking: 'Ranking',
  searching: 'Searching',
  confirming: 'Confirming',
};

const totalOf = (progress: FixProgress): number | undefined =>
  progress.stage === 'searching' ? undefined : progress.total;

/** A bar for each stage of locating and fixing. A build says nothing for long, so the bar also moves with the clock. */
export class StageBars {
  private current?: { progress: FixProgress; bar: ProgressBar; startedAt: number; updatedAt: number };
  private readonly clock = setInterval(() => this.draw(), 1000).unref();

  /** Messages go above the bar. */
  readonly listeners = {
    onProgress: (progress: FixProgress): void => this.update(progress),
    onNote: (message: string): void => this.above(note, message),
    onWarning: (message: string): void => this.above(warn, message),
  };

  stop(): void {
    clearInterval(this.clock);
    this.current?.bar.clear();
  }

  private above(write: (message: string) => void, message: string): void {
    this.current?.bar.clear();
    write(message);
  }

  private update(progress: FixProgress): void {
    const updatedAt = Date.now();
    const { current } = this;
    if (current?.progress.stage === progress.stage && !totalOf(current.progress) === !totalOf(progress))
      this.current = { ...current, progress, updatedAt };
    else {
      current?.bar.clear();
      const bar = new ProgressBar(TITLES[progress.stage]);
      this.current = { progress, bar, startedAt: updatedAt, updatedAt };
    }
    this.draw();
  }

  private draw(): void {
    if (!this.current) return;
    const { progress, bar, startedAt, updatedAt } = this.current;
    if (progress.stage === 'searching') {
      const { tried, passed, triesPerSecond, secondsLeft } = progress;
      const left = duration(Math.max(0, secondsLeft - (Date.now() - updatedAt) / 1000));
      const rate = triesPerSecond.toFixed(1);
      return bar.update(0, 0, `${tried} tried, ${passed} passed, ${rate} tries a second, ${left} left`);
    }
    const { done, total } = progress;
    const counted = total ? `${done} of ${total}, ` : done > 0 ? `${done} done, ` : '';
    const detail = counted + duration((Date.now() - startedAt) / 1000);
    bar.update(total ? Math.floor((1000 * done) / total) : 0, total ? 1000 : 0, detail);
  }
}
