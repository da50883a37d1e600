import { JavaCompiler } from '@faultline/builds';
import { kindOf, messageOf } from '@faultline/errors';
import { count } from '@faultline/reports';
import type { KnownFix } from './known-fixes';
import { checkPlanOf, hasCheck } from './record-check';
import { runCheck } from './run-check';
import type { ValidationPlan } from './patch-validator';

export interface ValidationOptions {
  /** True unless given. */
  compile?: boolean;
  /** Runs the shell commands in the records' `check` fields. */
  runChecks?: boolean;
  /** How many suggestions of a record are checked: 10 unless given. */
  checkTop?: number;
  /** Seconds for one run of a check: 60 unless given. */
  checkTimeout?: number;
  onWarning?: (message: string) => void;
}

const COMPILED_TOP = 5;

/** Or why nothing is compiled. */
export async function planCompiling({ compile = true }: ValidationOptions): Promise<ValidationPlan | string> {
  if (!compile) return 'it was turned off';
  let compiler: JavaCompiler;
  try {
    compiler = await JavaCompiler.start();
  } catch (error) {
    if (kindOf(error) === 'unavailable') return messageOf(error);
    throw error;
  }
  return {
    top: COMPILED_TOP,
    async run({ source, line, before }, lines) {
      if (lines.length === 0) return undefined;
      const file = await compiler.read(source);
      const [unchanged, ...suggestions] = await file.accepts(
        [before, ...lines].map((text) => ({ line, text })),
      );
      return { suggestions, unchanged: [unchanged] };
    },
    close: () => compiler.close(),
  };
}

/** Or why nothing is checked. Throws for a bad check in any record, before the first one runs. */
export function planChecking(
  fixes: KnownFix[],
  { runChecks, checkTop = 10, checkTimeout = 60, onWarning }: ValidationOptions,
): ValidationPlan | string {
  const plans = new Map(runChecks ? fixes.map((fix) => [fix, checkPlanOf(fix)]) : []);
  const offered = fixes.filter(hasCheck).length;
  if (offered === 0) return 'no record has a check';
  if (!runChecks)
    return `give --run-checks to run the commands in ${count(offered, 'record')}, if you trust them`;
  return {
    top: checkTop,
    async run(fix, lines) {
      const plan = plans.get(fix);
      return plan && runCheck(fix, lines, { ...plan, onWarning }, 1000 * checkTimeout);
    },
  };
}
