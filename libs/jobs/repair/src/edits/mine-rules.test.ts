import { JavaParser, lex } from '@faultline/java';
import { expect, it } from 'vitest';
import { proposeLearnedEdits } from '../candidates/learned-edits';
import { Ingredients } from '../site/ingredients';
import { Site } from '../site/site';
import { mineRules, withoutProject } from './mine-rules';
import { RuleIndex } from './rules';

const parser = await JavaParser.load();
const textsOf = (line) => lex(line).map(({ text }) => text);
const fixesOf = (pairs) =>
  pairs.map(([buggy, fixed], project) => ({
    project: String(project),
    buggy: textsOf(buggy),
    fixed: textsOf(fixed),
  }));

function editsOf(rules, line, view?) {
  const site = new Site(parser.parseFile(`class A {\n void m(int spare) {\n${line}\n }\n}`), 3);
  const lines = [];
  const propose = (span, inserted) => lines.push(site.edited({ ...span, inserted }).join(' '));
  proposeLearnedEdits(site, new Ingredients(site), { index: new RuleIndex(rules), view }, propose);
  return lines;
}

const WRAPPED = [
  ['x = a.hash() % n;', 'x = Math.abs(a.hash()) % n;'],
  ['return seed % 3;', 'return Math.abs(seed) % 3;'],
];

it.each([
  ['wraps an expression', WRAPPED, 'use(keys[0] % size);', 'use(Math.abs(keys[0]) % size);'],
  [
    'moves two',
    [
      ['if (a.b() == c) {', 'if (a.b().equals(c)) {'],
      ['return x == y.z;', 'return x.equals(y.z);'],
    ],
    'ok = name == find(1);',
    'ok = name.equals(find(1));',
  ],
  [
    'fills a hole from the scope',
    [
      ['put(a);', 'put(a, b);'],
      ['send(c);', 'send(c, d);'],
    ],
    'log(e);',
    'log(e, spare);',
  ],
  [
    'changes a word within a token',
    [
      ['f("It occured");', 'f("It occurred");'],
      ['g("occured: ");', 'g("occurred: ");'],
    ],
    'h("What occured?");',
    'h("What occurred?");',
  ],
])('learns an edit that %s', (_, pairs, line, fixed) => {
  expect(editsOf(mineRules(fixesOf(pairs)), line)).toContain(textsOf(fixed).join(' '));
});

it('keeps nothing that one project alone did', () => {
  expect(mineRules(fixesOf(WRAPPED).map((fix) => ({ ...fix, project: 'one' })))).toEqual([]);
});

it('does not let a project vouch for its own fixes in training', () => {
  const rules = mineRules(fixesOf(WRAPPED));
  expect(editsOf(rules, WRAPPED[1][0], (rule) => withoutProject(rule, '1'))).toEqual([]);
  expect(editsOf(rules, WRAPPED[1][0], (rule) => withoutProject(rule, 'new'))).not.toEqual([]);
});
