import { JavaParser } from '@faultline/java';
import { expect, it } from 'vitest';
import { labelChange } from './label-change';

const parser = await JavaParser.load();
const inMethod = (body: string, top = '') => `${top}class A { void f() {\n${body}\n} }`;

it.each([
  ['a();\nb(1);\nc();', 'a();\nb(2);\nc();', { buggyLines: [3], fixedLines: ['b(2);'] }],
  ['a();\nb();\nc();', 'a();\nc();', { buggyLines: [3], fixedLines: [''] }],
  ['use(x, 1);', 'if (ok) {\nuse(x, 2);\n}', { buggyLines: [2], fixedLines: ['use(x, 2);'] }],
  ['a(1,\n2);\nb(1);', 'a(1, 2);\nb(2);', { buggyLines: [4], fixedLines: ['b(2);'] }],
  ['a( 1 ); // old\nb(1);', '\ta(1); /* new */\r\nb(2);', { buggyLines: [3], fixedLines: ['b(2);'] }],
  ['s = "a b";', 's = "a  b";', { buggyLines: [2], fixedLines: ['s = "a  b";'] }],
  ['if (x) {\na(1,\n2);\n}', 'if (x)\n{\n// why\na(1, 2);\n}', 'no change to code'],
  ['a();', 'a();\nb();', 'only additions'],
])('labels %j changed to %j', (before, after, expected) => {
  expect(labelChange(inMethod(before), inMethod(after), parser)).toEqual(expected);
});

it('does not take a changed import for a bug', () => {
  expect(labelChange(inMethod('a();', 'import a.B;\n'), inMethod('a();', 'import c.B;\n'), parser)).toBe(
    'outside functions',
  );
});
