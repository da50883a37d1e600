import type { Clues } from './proposal';

const EXCEPTION = String.raw`(?:[\w$]+\.)*(?:[\w$]+\$)?([A-Z]\w*(?:Exception|Error|Throwable))\b`;
const EXPECTS_EXCEPTION = new RegExp(String.raw`[Ee]xpect(?:ed|ing)\b[^\n]*?${EXCEPTION}`);
const GOT_EXCEPTION = new RegExp(String.raw`(?:but (?:was|got|threw)|Caused by)\b[^\n]*?${EXCEPTION}`);
const OF_ASSERTIONS = /^(Assertion\w*|Comparison\w*|MultipleFailuresError|TestException|Exception)$/;

/** How JUnit, TestNG, and AssertJ, Truth and Hamcrest word a failed comparison. */
const COMPARISONS = [
  /expected: ?(?:[\w.$@]+)?<(.*)> but was: ?(?:[\w.$@]+)?<(.*)>/s,
  /expected \[(.*)\] but found \[(.*)\]/s,
  /[Ee]xpected *: (?:is )?(.*?)\s+but(?: was *:|: was) (.*?)\s*$/s,
];

const literalOf = (value: string): string =>
  /^(-?\d+(\.\d+)?L?|true|false|null)$/.test(value) ? value : JSON.stringify(value);

function comparisonIn(message: string): string[] | undefined {
  const match = COMPARISONS.map((pattern) => pattern.exec(message)).find(Boolean);
  if (!match || EXPECTS_EXCEPTION.test(message)) return undefined;
  // JUnit 4 puts brackets around the part that differs.
  const marksDifference = message.startsWith('org.junit.ComparisonFailure');
  return match.slice(1).map((value) => {
    const bare = marksDifference
      ? value.replace(/\[(.*)\]/s, '$1')
      : value.replace(/^"(.*)"$|^<(.*)>$/s, '$1$2');
    return literalOf(bare);
  });
}

/** Expected and actual values are in pairs, by their place in the lists. */
export function cluesOf(failures: { message?: string; frames?: string }[]): Clues {
  const clues: Clues = { expectedExceptions: [], thrownExceptions: [], expectedValues: [], actualValues: [] };
  for (const { message = '', frames = '' } of failures) {
    const own = new RegExp(`^${EXCEPTION}`).exec(message)?.[1];
    const isAssertion = own === undefined || OF_ASSERTIONS.test(own);
    const expected = isAssertion ? EXPECTS_EXCEPTION.exec(message)?.[1] : undefined;
    const thrown = isAssertion ? GOT_EXCEPTION.exec(message + frames)?.[1] : own;
    if (expected && !clues.expectedExceptions.includes(expected)) clues.expectedExceptions.push(expected);
    if (thrown && !clues.thrownExceptions.includes(thrown)) clues.thrownExceptions.push(thrown);
    const values = comparisonIn(message);
    if (values) clues.expectedValues.push(values[0]);
    if (values) clues.actualValues.push(values[1]);
  }
  return clues;
}
