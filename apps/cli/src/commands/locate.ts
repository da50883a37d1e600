import { readFile } from 'node:fs/promises';
import { relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { locateForReport, type LocateOptions } from '@faultline/api';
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
import { hasColour, note, printLines, warn } from '../terminal/output';
import { StageBars } from '../terminal/stage-bars';

type Options = CommonOptions &
  LocateListing &
  Omit<LocateOptions, 'trace'> & { test?: string[]; trace?: string };

async function readTrace(path: string): Promise<Buffer> {
  if (path !== '-')
    return readFile(path).catch((cause: unknown) => {
      throw new InputError(`${path}: ${describeFileError(cause)}`, { cause });
    });
  if (process.stdin.isTTY) note('Paste the trace, then press Ctrl-D.');
  return buffer(process.stdin);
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
  const name = path === '-' ? 'standard input' : path;
  const report = await untilInterrupted((signal) =>
    locateForReport({ ...options, ...bars.listeners, tests, trace, signal }, name).finally(() => bars.stop()),
  );
  report.warnings.forEach(warn);
  await printLines(render(report, options));
}
