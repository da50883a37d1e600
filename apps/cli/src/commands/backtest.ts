import { backtest as runBacktest, type BacktestOptions } from '@faultline/api';
import { backtestHtml, backtestText } from '@faultline/reports';
import type { CommonOptions } from '../program/options';
import { print, printResult, warn } from '../terminal/output';
import { withProgress } from '../terminal/stage-progress';

export async function backtest(
  folder: string | undefined,
  options: CommonOptions & BacktestOptions,
): Promise<void> {
  const result = await withProgress('Backtesting', (onProgress) =>
    runBacktest(folder, { ...options, onProgress, onWarning: warn }),
  );
  for (const { path, message } of result.warnings) warn(`${path}: ${message}`);
  for (const { path, reason } of result.skipped) warn(`skipped ${path}: ${reason}`);
  if (options.format === 'html') await print(await backtestHtml(result));
  else await printResult(options.format, result, () => backtestText(result));
}
