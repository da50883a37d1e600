import { readFile } from 'node:fs/promises';
import { relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { locateForReport, type LocateOptions, type LocateProgress } from '@faultline/api';
import { describeFileError, InputError } from '@faultline/errors';
import { workTreeOf } from '@faultline/git';
import {
  locateHtml,
  locateJson,
  type LocateListing,
  type LocateReport,
  locateSarif,
  locateText,
} from '@faultline/reports';
import { untilInterrupted } from '../interruption';
import type { CommonOptions } from '../program/options';
import { duration, hasColour, note, printLines, warn } from '../terminal/output';
import { ProgressBar } from '../terminal/progress-bar';

type Options = CommonOptions &
  LocateListing &
  Omit<LocateOptions, 'trace'> & { test?: string[]; trace?: string };

const TITLES = { building: 'Building', testing: 'Testing', probing: 'Probing', ranking: 'Ranking' };

async function readTrace(path: string): Promise<Buffer> {
  if (path !== '-')
    return readFile(path).catch((cause: unknown) => {
      throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
    });
  if (process.stdin.isTTY) note('Paste the trace, then press Ctrl-D.');
  return buffer(process.stdin);
}

/** A bar for each stage. A build says nothing for long, so the bar also moves with the clock. */
class StageBars {
  private current?: { progress: LocateProgress; bar: ProgressBar; startedAt: number };
  private readonly clock = setInterval(() => this.draw(), 1000).unref();

  update(progress: LocateProgress): void {
    if (this.current?.progress.stage !== progress.stage || !this.current.progress.total !== !progress.total) {
      this.clear();
      this.current = { progress, bar: new ProgressBar(TITLES[progress.stage]), startedAt: Date.now() };
    }
    this.current.progress = progress;
    this.draw();
  }

  clear(): void {
    this.current?.bar.clear();
  }

  stop(): void {
    clearInterval(this.clock);
    this.clear();
  }

  private draw(): void {
    if (!this.current) return;
    const { progress, bar, startedAt } = this.current;
    const { done, total } = progress;
    const counted = total ? `${done} of ${total}, ` : done > 0 ? `${done} done, ` : '';
    const detail = counted + duration((Date.now() - startedAt) / 1000);
    bar.update(total ? Math.floor((1000 * done) / total) : 0, total ? 1000 : 0, detail);
  }
}

function render(report: LocateReport, options: Options): Iterable<string> {
  if (options.format === 'json') return locateJson(report, options);
  if (options.format === 'html') return [locateHtml(report, options)];
  if (options.format === 'text') return locateText(report, options, hasColour());
  // From the top of the repository, as code scanning wants.
  const top = workTreeOf(resolve('.')) ?? '.';
  return locateSarif(report, options, (path) => relative(top, path).split(sep).join('/'));
}

export async function locate(options: Options): Promise<void> {
  const { test: tests, trace: path } = options;
  const trace = path === undefined ? undefined : await readTrace(path);
  const bars = new StageBars();
  const aboveBar =
    (write: (message: string) => void) =>
    (message: string): void => {
      bars.clear();
      write(message);
    };
  const listeners = { onProgress: bars.update.bind(bars), onNote: aboveBar(note), onWarning: aboveBar(warn) };
  const name = path === '-' ? 'standard input' : path;
  const report = await untilInterrupted((signal) =>
    locateForReport({ ...options, ...listeners, tests, trace, signal }, name).finally(() => bars.stop()),
  );
  report.warnings.forEach(warn);
  await printLines(render(report, options));
}
