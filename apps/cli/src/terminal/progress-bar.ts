import cliProgress from 'cli-progress';
import { note } from './output';

const QUIET_FOR_MS = 1000;
const LOG_EVERY_MS = 15_000;

/** A bar on a terminal, and an occasional line in a log. Work that ends quickly shows neither. */
export class ProgressBar {
  private bar?: cliProgress.SingleBar;
  private shownAt = Date.now();

  constructor(private readonly title: string) {}

  /** `total` is 0 where it is not known. */
  update(done: number, total: number, detail: string): void {
    const waited = Date.now() - this.shownAt;
    if (!process.stderr.isTTY) {
      if (waited < LOG_EVERY_MS) return;
      this.shownAt = Date.now();
      return note(`${this.title}${total > 0 ? ` ${Math.floor((100 * done) / total)}%` : ''}  ${detail}`);
    }
    if (!this.bar && waited >= QUIET_FOR_MS) {
      const format = `${this.title}${total > 0 ? ' {bar} {percentage}%' : ''}  {detail}`;
      this.bar = new cliProgress.SingleBar(
        { format, barsize: 16, clearOnComplete: true, linewrap: true },
        cliProgress.Presets.shades_classic,
      );
      this.bar.start(total, done, { detail });
    }
    this.bar?.update(done, { detail });
  }

  /** Makes room for other output. The next update draws it again. */
  clear(): void {
    this.stop();
    this.bar = undefined;
  }

  stop(): void {
    this.bar?.stop();
  }
}
