import { JavaParser } from '@faultline/java';
import { Random } from '@faultline/random';
import { expect, it } from 'vitest';
import { findBugSites, injectBugs } from './inject';

const parser = await JavaParser.load();

function bugsOf(body: string) {
  const source = `class A {\n void f(int low, int high, String name) {\n${body}\n }\n}`;
  const unit = parser.parseFile(source, true);
  return { source, bugs: [...injectBugs(unit, findBugSites(unit, unit.functions[0]), 1000, new Random(0))] };
}

it.each([
  ['operator', 'x = p && q;', ['x = p || q;']],
  ['operator', 'x = "a" + p;', []],
  ['boundary', 'x = p < q - 1;', ['x = p < q;', 'x = p <= q - 1;']],
  ['boundary', 'List<String> x = null;', []],
  ['variable', 'g(low, name);', ['g(high, name);']],
  ['variable', '{ int gone = 2; } g(low);', ['{ int gone = 2; } g(high);']],
  ['negation', 'if (!ready()) g();', ['if (ready()) g();']],
  ['negation', 'if (ready()) g();', ['if (!ready()) g();']],
  ['negation', 'if (p == q) g();', []],
  ['swapped-arguments', 'g(low, high, name);', ['g(high, low, name);']],
  ['dropped-null-check', 'x = name != null && name.isEmpty();', ['x = name.isEmpty();']],
])('plants %s bugs in %j', (kind, body, expected) => {
  const lines = bugsOf(body)
    .bugs.filter((bug) => bug.kind === kind)
    .map((bug) => bug.buggyLine);
  expect(lines.sort()).toEqual(expected);
});

it('changes one line, keeps the file parsing, and records the way back', () => {
  const { source, bugs } = bugsOf(
    'for (int i = 0; i < high; i++) {\n if (name == null || i != low) return;\n}',
  );
  expect(bugs.length).toBeGreaterThan(8);
  for (const bug of bugs) {
    expect(bug.source).not.toBe(source);
    expect(
      bug.source
        .split('\n')
        .with(bug.line - 1, bug.originalLine)
        .join('\n'),
    ).toBe(source);
    expect(parser.parseFile(bug.source).warnings).toEqual([]);
  }
});

it('replaces the whole of a token that was saved with escapes', () => {
  const { bugs } = bugsOf('x = p \\u0026\\u0026 q;');
  expect(bugs.filter(({ kind }) => kind === 'operator').map(({ buggyLine }) => buggyLine)).toEqual([
    'x = p || q;',
  ]);
});
