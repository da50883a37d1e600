import { Checker, type CheckOutcome, type CheckPlan } from '@faultline/builds';
import { InputError } from '@faultline/errors';
import type { Verdicts } from './figures';
import type { KnownFix } from './known-fixes';

/** The shell's codes for a command that it cannot find or run. */
const CANNOT_START = [126, 127];

function withLine({ source, line }: KnownFix, text: string): string {
  const linesAndEnds = source.split(/(\r\n?|\n)/);
  linesAndEnds[2 * (line - 1)] = text;
  return linesAndEnds.join('');
}

function endingOf({ verdict, exitCode, output }: CheckOutcome): string {
  const lastLine = output.trim().split('\n').at(-1);
  const how = verdict === 'timed out' ? verdict : `exit code ${exitCode ?? 'none'}`;
  return lastLine ? `${how}: ${lastLine.slice(0, 200)}` : how;
}

/** Which lines pass. Rejects if the check cannot tell the bug from its fix, since it would then measure nothing. */
export async function runCheck(
  fix: KnownFix,
  lines: string[],
  plan: CheckPlan,
  timeoutMs: number,
): Promise<Verdicts> {
  const checker = await Checker.open(plan);
  const run = (text: string): Promise<CheckOutcome> => checker.run(withLine(fix, text), timeoutMs);
  const passed = ({ verdict }: CheckOutcome): boolean => verdict === 'passed';
  try {
    const unchanged = await run(fix.before);
    if (passed(unchanged)) throw new InputError('its check passes without any fix');
    if (CANNOT_START.includes(unchanged.exitCode ?? 0))
      throw new InputError(`its check cannot start (${endingOf(unchanged)})`);
    // An empty fix may stand for one of several lines, which cannot be tried.
    const fixed = fix.after.trim() ? await run(fix.after) : undefined;
    if (fixed && !passed(fixed))
      throw new InputError(`its check fails with the real fix (${endingOf(fixed)})`);
    const suggestions: boolean[] = [];
    for (const text of lines) suggestions.push(passed(await run(text)));
    return { suggestions, unchanged: [passed(unchanged)] };
  } finally {
    await checker.close();
  }
}
