import { mkdir, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { describeFileError, InputError } from '@faultline/errors';
import { EvaluateRequest, EvaluatorServiceService } from '@faultline/proto/services';
import type { EvaluationMetrics, LanguageMetrics } from '@faultline/reports';
import type { Connection } from '@faultline/rpc';

export interface Evaluated {
  id: string;
  metrics: EvaluationMetrics | LanguageMetrics;
  /** The path of report.html. The other files are beside it. */
  report: string;
}

export const EVALUATION_TIMEOUT_MS = 12 * 3600 * 1000;

export async function writeReport(
  folder: string,
  files: { name: string; content: string | Buffer }[],
): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    for (const { name, content } of files) await writeFile(join(folder, basename(name)), content);
  } catch (cause) {
    throw new InputError(`cannot write the report to ${folder}: ${describeFileError(cause)}`, { cause });
  }
}

export async function evaluateModel(
  evaluator: Connection,
  request: Partial<EvaluateRequest>,
  home: string,
  out?: string,
): Promise<Evaluated> {
  const { evaluation } = await evaluator.call(
    EvaluatorServiceService.evaluate,
    EvaluateRequest.create(request),
    { timeoutMs: EVALUATION_TIMEOUT_MS },
  );
  const id = evaluation?.id ?? '';
  const { artifacts } = await evaluator.call(EvaluatorServiceService.getEvaluation, { id });
  const folder = resolve(out ?? join(home, 'reports', basename(`${evaluation?.model}-${id.slice(0, 8)}`)));
  await writeReport(folder, artifacts);
  return { id, metrics: evaluation?.metrics as Evaluated['metrics'], report: join(folder, 'report.html') };
}
