import type { TestName } from './build-model';

const IDENTIFIER = String.raw`[\p{L}_$][\p{L}\p{N}\p{M}_$]*`;
const CLASS = new RegExp(String.raw`^${IDENTIFIER}(\.${IDENTIFIER})*$`, 'u');
/** `adds`, `adds()`, `adds(int, int)[2]`, `adds[0: 1 + 1]`, or an old Surefire's `adds{int}[2]`. */
const METHOD = new RegExp(String.raw`^(${IDENTIFIER})(?:$|[([{])`, 'u');
/** What the tools call a failure outside any test. */
const WHOLE_CLASS = new Set(['initializationError', 'executionError', 'classMethod']);

/**
 * The class and method behind a report's `<testcase>`. A report may hold display names in their place. Then the
 * class is the suite's, and the method is left out, so that the name still selects the test, with its neighbours.
 */
export function reportedName(name: string, reportedClass = '', suite = ''): TestName {
  const candidates = [reportedClass, suite].map((text) => text.replace(/\s*[([].*$/s, ''));
  const classes = candidates.filter((text) => CLASS.test(text));
  const className = classes.find((text) => text.includes('.')) ?? classes[0] ?? (reportedClass || suite);
  const method = METHOD.exec(name)?.[1];
  return method === undefined || method === className || WHOLE_CLASS.has(method)
    ? { className }
    : { className, method };
}
