import { expect, it } from 'vitest';
import { suggestionText } from './terminal';

const suggestion = { line: 7, original: '\t\tf(a);', text: '\t\tf(b);', score: 0.25, origin: 'pattern' };

it('shows a diff without the indentation', () => {
  expect(suggestionText('A.java', suggestion, 2, false)).toBe(
    '2. A.java:7  score 0.250  pattern\n  - f(a);\n  + f(b);\n',
  );
});

it('in colour, marks what changed', () => {
  const text = suggestionText('A.java', suggestion, 1, true);
  expect(text).toContain('\x1b[31;7ma\x1b[0m');
  expect(text).toContain('\x1b[32;7mb\x1b[0m');
});

it("lets neither a name nor the user's code steer the terminal", () => {
  const text = suggestionText('A\x1b[2J.java', { ...suggestion, text: 'f("\x1b[2J\u202e");' }, 1, false);
  expect(text).toContain('1. A\uFFFD[2J.java');
  expect(text).toContain('f("\uFFFD[2J\uFFFD");');
});
