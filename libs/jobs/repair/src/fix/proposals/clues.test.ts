import { JavaParser, splitLines } from '@faultline/java';
import { editedLines } from '@faultline/findings';
import { expect, it } from 'vitest';
import { cluesOf } from './clues';
import { proposeFromAssertions } from './from-assertions';
import { takesBehaviourAway } from './one-line';
import { atSeveralPlaces } from './several-places';
import { proposeTakingBack } from './take-back';

const parser = await JavaParser.load();
const fileOf = (source: string) => ({
  path: 'A.java',
  unit: parser.parseFile(source),
  lines: splitLines(source),
});

it.each([
  ['org.opentest4j.AssertionFailedError: total ==> expected: <3> but was: <4>', '3', '4'],
  ['org.junit.ComparisonFailure: expected:<Hel[l]o> but was:<Hel[]o>', '"Hello"', '"Helo"'],
  ['java.lang.AssertionError: expected [true] but found [false]', 'true', 'false'],
  ['org.opentest4j.AssertionFailedError: \nexpected: "a"\n but was: "b"', '"a"', '"b"'],
  ['java.lang.AssertionError: \nExpected: is <1>\n     but: was <2>', '1', '2'],
])('reads the values of %j', (message, expected, actual) => {
  expect(cluesOf([{ message }])).toMatchObject({
    expectedValues: [expected],
    actualValues: [actual],
    thrownExceptions: [],
  });
});

it.each([
  [
    'org.opentest4j.AssertionFailedError: Unexpected exception type thrown, expected: <a.B$FullException> but was: <java.io.IOException>',
    ['FullException'],
    ['IOException'],
  ],
  [
    'java.lang.AssertionError: Expected exception: java.lang.ArithmeticException',
    ['ArithmeticException'],
    [],
  ],
  ['java.lang.NullPointerException: expected a SizeException', [], ['NullPointerException']],
])('reads the exceptions of %j', (message, expectedExceptions, thrownExceptions) => {
  expect(cluesOf([{ message }])).toEqual({
    expectedExceptions,
    thrownExceptions,
    expectedValues: [],
    actualValues: [],
  });
});

it.each([
  ['return "Helo, " + name;', 'expected: <Hello, Al> but was: <Helo, Al>', 'return "Hello, " + name;'],
  ["return a + ';' + b;", 'expected: <1,2> but was: <1;2>', "return a + ',' + b;"],
  ['return days * 23;', 'expected: <48> but was: <46>', 'return days * 24;'],
  [
    'throw new Error("no");',
    'expected: <java.io.IOException> but was: <java.lang.Error>',
    'throw new IOException("no");',
  ],
])('corrects %s from the assertion', (code, message, wanted) => {
  const place = {
    file: fileOf(`class A { Object f() {\n${code}\n} }`),
    line: 2,
    clues: cluesOf([{ message }]),
    others: [],
  };
  expect(proposeFromAssertions(place).map(({ edits }) => edits[0].insert[0])).toContain(wanted);
});

it("does not return a test's expected value in place of a computation", () => {
  const clues = cluesOf([{ message: 'expected: <42> but was: <41>' }]);
  expect(
    proposeFromAssertions({
      file: fileOf('class A { int f() {\nreturn g(x);\n} }'),
      line: 2,
      clues,
      others: [],
    }),
  ).toEqual([]);
});

it.each([
  ['if (a && b) {', 'if (a) {', false],
  ['close();', ';', true],
  ['if (a < b) {', 'if (false) {', true],
  ['return a.size();', 'return 0;', true],
  ['if (a < b) {', 'if (a <= b) {', false],
  ['return true;', 'return false;', false],
])('tells whether %s to %s takes behaviour away', (before, after, answer) => {
  expect(takesBehaviourAway(before, after)).toBe(answer);
});

it('makes one edit at like places, and not in comments', () => {
  const file = fileOf('class A { void f() {\n  if (i <= n) a();\n  // i <= n\n    while (i <= n) b();\n} }');
  const sets = atSeveralPlaces(file, { line: 2, remove: 1, insert: ['  if (i < n) a();'] });
  expect(sets.map((edits) => editedLines(file.lines, edits).slice(1, 4))).toEqual([
    ['  if (i < n) a();', '  // i <= n', '    while (i < n) b();'],
  ]);
});

it('inserts before each copy of a line, at its depth', () => {
  const file = fileOf('class A { void f() {\n  close();\n  g();\n    close();\n} }');
  const [edits] = atSeveralPlaces(file, { line: 2, remove: 0, insert: ['  flush();'] });
  expect(editedLines(file.lines, edits).slice(1, 6)).toEqual([
    '  flush();',
    '  close();',
    '  g();',
    '    flush();',
    '    close();',
  ]);
});

it('takes back a line of a hunk, then all of it, then with the imports that went', () => {
  const imports = { line: 1, added: 0, removed: ['import a.B;'], isUncommitted: true };
  const hunk = { line: 2, added: 2, removed: ['a', 'b'], isUncommitted: true };
  expect(
    proposeTakingBack(hunk, [imports, hunk]).map(({ edits }) => editedLines(['0', 'A', 'B'], edits).join()),
  ).toEqual(['0,a,B', '0,A,b', '0,a,b', 'import a.B;,0,a,b']);
});
