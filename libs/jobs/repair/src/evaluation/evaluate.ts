import { InputError, kindOf, messageOf } from '@faultline/errors';
import { JavaParser } from '@faultline/java';
import { BLEU_SIGNATURE } from '@faultline/metrics';
import type { SuggestionEvaluation } from '@faultline/reports';
import type { Suggestion, SuggestionRequest } from '../suggestion';
import { type Attempt, figuresOf, MATCH_DEPTHS } from './figures';
import type { ChosenFixes, KnownFix } from './known-fixes';
import { PatchValidator } from './patch-validator';
import { planChecking, planCompiling, type ValidationOptions } from './validation-plans';

export interface FixEvaluationOptions extends ValidationOptions {
  onProgress?: (done: number, total: number) => void;
}

interface SuggestionSource {
  model: string;
  suggest(request: SuggestionRequest): Promise<Suggestion[]>;
}

const TOP = Math.max(...MATCH_DEPTHS);

/** The suggester sees the source and the line's number, and never the fix. A line that it refuses is a miss. */
async function linesFor(
  { source, line, origin }: KnownFix,
  suggester: SuggestionSource,
  warn: (message: string) => void,
): Promise<string[]> {
  try {
    return (await suggester.suggest({ source, line, top: TOP })).map(({ text }) => text);
  } catch (error) {
    if (kindOf(error) !== 'input') throw error;
    warn(`${origin}: counted as a miss: ${messageOf(error)}`);
    return [];
  }
}

/** Measures suggestions against real fixes, beside the unchanged lines. All compiling and checking is done here. */
export async function evaluateFixes(
  { fixes, records, leftOut }: ChosenFixes,
  suggester: SuggestionSource,
  options: FixEvaluationOptions = {},
): Promise<SuggestionEvaluation> {
  const { checkTop, onWarning: warn = () => undefined, onProgress } = options;
  if (checkTop !== undefined && checkTop > TOP)
    throw new InputError(`at most ${TOP} suggestions of a record are checked, not ${checkTop}`);
  const checking = new PatchValidator('pass@k', planChecking(fixes, options), warn);
  const compiling = new PatchValidator('the share that compile', await planCompiling(options), warn);
  const attempts: Attempt[] = [];
  try {
    for (const fix of fixes) {
      const lines = await linesFor(fix, suggester, warn);
      attempts.push({
        fix: fix.after,
        lines: { suggestions: lines, unchanged: [fix.before] },
        compiles: await compiling.run(fix, lines),
        passes: await checking.run(fix, lines),
      });
      onProgress?.(attempts.length, fixes.length);
    }
  } finally {
    await compiling.close();
  }
  const parser = await JavaParser.load();
  const checks = checking.coverage;
  return {
    kind: 'suggestions',
    model: suggester.model,
    records,
    fixes: fixes.length,
    left_out: leftOut,
    without_suggestions: attempts.filter(({ lines }) => lines.suggestions.length === 0).length,
    suggestions: figuresOf(attempts, 'suggestions', checks.top, parser),
    unchanged: figuresOf(attempts, 'unchanged', checks.top, parser),
    bleu_signature: BLEU_SIGNATURE,
    compile: compiling.coverage,
    checks,
  };
}
