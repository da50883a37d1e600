import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadGrammar } from './grammar';
import { compacted } from './layout';
import { lex } from './lexer';
import { JavaParser } from './parser';
import { createWalker } from './tree-walk';

const { parser, language, memory } = await loadGrammar();
const walk = createWalker(language, memory);
const folder = new URL('../../../../examples/java/train/', import.meta.url);
const SOURCES = readdirSync(folder).map((name) => readFileSync(new URL(name, folder), 'utf8'));
const JUNK = ['', '"', '{', '}', '(', '/*', ' record ', ' yield ', 'é', '@', 'non-sealed ', '"""', '<', '->'];

function byCursor(cursor, steps = []) {
  do {
    const type = cursor.nodeType === 'ERROR' ? language.types.length : cursor.nodeTypeId;
    steps.push([type, cursor.currentFieldId, cursor.startIndex, cursor.endIndex].join());
    if (cursor.gotoFirstChild()) {
      byCursor(cursor, steps);
      cursor.gotoParent();
    }
    steps.push(`left at ${cursor.endIndex}`);
  } while (cursor.gotoNextSibling());
  return steps;
}

function byWalker(tree) {
  const steps = [];
  walk(tree, { enter: (...node) => steps.push(node.join()), leave: (end) => steps.push(`left at ${end}`) });
  return steps;
}

it("visits what tree-sitter's own cursor does, in sound and in damaged files", () => {
  const damage = [fc.constantFrom(...SOURCES), fc.nat(), fc.nat(20), fc.constantFrom(...JUNK)];
  fc.assert(
    fc.property(...damage, (source, place, lost, junk) => {
      const at = place % source.length;
      const tree = parser.parse(source.slice(0, at) + junk + source.slice(at + lost));
      expect(byWalker(tree)).toEqual(byCursor(tree.walk()));
      tree.delete();
    }),
    { seed: 1, numRuns: 40 },
  );
});

it('shortens names and strings, but not those that touch what could swallow them', () => {
  const shortened = (text) => compacted(lex(text), new Set(['record'])).text;
  expect(shortened('int count = record.find("a b", other); // why')).toBe('int Z = record.Z("", Z);');
  expect(shortened('@interfaces a-sealed 0o17 "a""b" "\\n";')).toBe(
    '@interfaces Z-sealed 0o17 "a""b" "\\n";',
  );
});

it('restores a file from its outline, and takes any depth of nesting', async () => {
  const java = await JavaParser.load();
  const deep = `class A { int f() { return 1${' + 1'.repeat(30_000)}; } }`;
  for (const source of [SOURCES[0], 'class A { void f() { g( } }', deep]) {
    const { outline } = java.outlineFile(source, true);
    const [restored, parsed] = [
      java.restoreFile(source, structuredClone(outline)),
      java.parseFile(source, true),
    ];
    expect(restored.functions).not.toEqual([]);
    expect(JSON.stringify(restored) === JSON.stringify(parsed)).toBe(true);
  }
});
