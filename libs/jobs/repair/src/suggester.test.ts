import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { JavaParser, lex, splitLines } from '@faultline/java';
import { readCheckpointFolder } from '@faultline/network/checkpoint';
import { DataRecord } from '@faultline/proto';
import { LanguageModel } from '@faultline/scoring';
import { temporaryFolder } from '@faultline/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { learnRanker } from './learning/learn-ranker';
import { packRanker } from './ranking/ranker-file';
import { Suggester } from './suggester';

const parser = await JavaParser.load();
const language = await LanguageModel.load(
  'language',
  await readCheckpointFolder(installedPath('models', 'language')),
);
const suggester = await Suggester.load(language);

const around = (line) => `class Shelf {
  static class Box { int width; int height; int volume() { return 0; } }
  int capacity;
  int other(int elsewhere) { return elsewhere; }
  int fill(Box box, String label, int first, int last) {
    { int closed = 0; }
${line}
    int later = 0;
    return later;
  }
}`;
const LINE = 7;
const all = (line) => suggester.suggest({ source: around(line), line: LINE, top: 1000 });
const keyOf = (text) =>
  lex(text)
    .map((token) => token.text)
    .join(' ');

describe('suggestions', () => {
  // Five are shown unless more are asked for. Nothing here hints at which other name was meant, so those get ten.
  it.each([
    ['an operator', 5, 'if (first < last) return 1;', 'if (first <= last) return 1;'],
    ['a boundary', 5, 'other(label.charAt(label.length()));', 'other(label.charAt(label.length() - 1));'],
    ['a negation', 5, 'if (label.isEmpty()) return 1;', 'if (!label.isEmpty()) return 1;'],
    ['another variable', 10, 'other(first);', 'other(capacity);'],
    ['another member', 10, 'other(box.width);', 'other(box.height);'],
    ['swapped arguments', 5, 'fill(box, label, last, first);', 'fill(box, label, first, last);'],
    ['a null check', 5, 'if (label.isEmpty()) return 1;', 'if (label == null || label.isEmpty()) return 1;'],
    ['a constant', 5, 'capacity = 16;', 'capacity = 32;'],
    ['a syntax error', 5, 'if (first <) return 1;', 'if (first < last) return 1;'],
  ])('mend %s within the first %i', (_, top, line, fixed) => {
    const found = suggester.suggest({ source: around(line), line: LINE, top });
    expect(found.map(({ text }) => text)).toContain(fixed);
  });

  it.each([
    ['other(first # last);', '+ - * / % & | ^ << >> >>>'],
    ['if (first # last) return 1;', '< <= > >= == !='],
    ['if (label.isEmpty() # label.isBlank()) return 1;', '&& || & | ^ == !='],
    ['first # last;', '= += -= *= /= %= &= |= ^= <<= >>= >>>='],
    ['other(#first);', '+ - ~ ! ++ --'],
    ['other(first#);', '++ --'],
    ['if (first # last) return 1;', '= =='],
    ...'+ - * / % & | ^ << >> >>>'
      .split(' ')
      .map((each) => ['if ((first # last) != 0) return 1;', `${each} ${each}=`]),
  ])(
    'turn each operator of %s into each of %s',
    (form, family) => {
      const lines = family.split(' ').map((operator) => form.replace('#', () => operator));
      for (const line of lines) {
        const found = all(line).map(({ text }) => keyOf(text));
        expect(
          lines.filter((other) => other !== line && !found.includes(keyOf(other))),
          line,
        ).toEqual([]);
      }
    },
    30_000,
  );

  const LONG = `other(${Array(16).fill('first').join(' + ')}) > 0`;
  it.each([
    ['other(first++);', 'other(++first);'],
    ['other(--box.width);', 'other(box.width--);'],
    ['if (first > 0 && last > 0) return 1;', 'if (last > 0) return 1;'],
    [`if (last > 0 || ${LONG}) return 1;`, 'if (last > 0) return 1;'],
    ['if (first > 0) return 1;', 'if (first > 0 && last > 0) return 1;'],
  ])('turn %s into %s', (line, fixed) => {
    expect(all(line).map(({ text }) => text)).toContain(fixed);
  });

  it('use only names that can be in scope', () => {
    const texts = all('    int size = other(first) + box.width; // why').map(({ text }) => text);
    expect(texts.length).toBeGreaterThan(200);
    expect(
      texts.filter((text) => /elsewhere|closed|later|=.*(?<![\w.])(size|width|height|volume)\b/.test(text)),
    ).toEqual([]);
    const members = new Set(texts.flatMap((text) => text.match(/(?<=\bbox\.)\w+/g) ?? []));
    const known = /^(width|height|volume|clone|equals|getClass|hashCode|toString)$/;
    expect([...members].filter((name) => !known.test(name))).toEqual([]);
    expect(texts.filter((text) => !/^ {4}\S.* \/\/ why$/.test(text))).toEqual([]);
  });

  it('put class, this and super after types alone', () => {
    const texts = ['use(label.length());', 'use(box.width);', 'use(Box.class);', 'use(Shelf.this.capacity);']
      .flatMap((line) => all(line))
      .map(({ text }) => text);
    expect(texts).toContain('use(Shelf.class);');
    expect(texts).toContain('other(Shelf.this.capacity);');
    expect(
      texts.filter((text) => /\b(label|box|first|last|capacity)\.(class|this|super)\b|Box\.this/.test(text)),
    ).toEqual([]);
  });

  it('make no statement of a mere expression', () => {
    const texts = all('capacity += first;').map(({ text }) => text);
    expect(texts).toContain('capacity -= first;');
    expect(texts.filter((text) => /^\w+( (\+|==|<) \w+)?;$/.test(text) && !/^return/.test(text))).toEqual([]);
  });

  it('come from every source', () => {
    const source = readFileSync(installedPath('examples/java/train/RingBuffer.java'), 'utf8');
    const lines = parser.parseFile(source).functions.flatMap((fn) => fn.lines.filter(({ scored }) => scored));
    const origins = lines
      .slice(0, 8)
      .flatMap(({ number }) => suggester.suggest({ source, line: number, top: 300 }))
      .map(({ origin }) => origin);
    expect([...new Set(origins)].sort()).toEqual([
      'language model',
      'learned edit',
      'pattern',
      'similar line',
    ]);
  });

  it('parse, differ, and fall in score, on any line of a function', () => {
    const sources = ['Board', 'Routes', 'Words', 'Preferences'].map((name) =>
      readFileSync(installedPath(`examples/java/train/${name}.java`), 'utf8'),
    );
    const property = fc.property(fc.constantFrom(...sources), fc.nat(), (source, pick) => {
      const lines = parser.parseFile(source).functions.flatMap((fn) => fn.lines);
      const line = lines[pick % lines.length].number;
      const found = suggester.suggest({ source, line, top: 80 });
      const text = splitLines(source);
      expect(new Set([text[line - 1], ...found.map((each) => each.text)].map(keyOf)).size).toBe(
        found.length + 1,
      );
      expect(found.map(({ score }) => score)).toEqual(found.map(({ score }) => score).sort((a, b) => b - a));
      for (const each of found)
        expect(parser.parseFile(text.with(line - 1, each.text).join('\n')).warnings, each.text).toEqual([]);
      expect(suggester.suggest({ source, line, top: 3 })).toEqual(found.slice(0, 3));
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it.each(['int later = = 0;', 'Enumeration enum = null;'])(
    'are made though another statement is %s',
    (other) => {
      const source = around('if (first < last) {').replace('int later = 0;', `${other} }`);
      const texts = suggester.suggest({ source, line: LINE, top: 50 }).map(({ text }) => text);
      expect(texts).toContain('if (first <= last) {');
    },
  );

  it('are made for a line that repeats the end of the one before', () => {
    const row = '1, 2, '.repeat(12);
    const source = around(`int[] table = { ${row}\n${row}3 };`);
    for (const line of [LINE, LINE + 1]) expect(suggester.suggest({ source, line })).toHaveLength(5);
  });

  it('are the same however lines end', () => {
    const source = around('other(first);');
    expect(suggester.suggest({ source: `\uFEFF${source.replaceAll('\n', '\r\n')}`, line: LINE })).toEqual(
      suggester.suggest({ source, line: LINE }),
    );
  });

  it.each([
    [around('f();'), 3, 'line 3 is outside any function'],
    [around('// nothing'), LINE, 'line 7 holds no code'],
    [around('f();'), 40, 'there is no line 40: the file ends on line 11'],
    [
      around('f(1,').replace('int later = 0;', '= 2);'),
      LINE,
      'has a syntax error that no change to the line mends',
    ],
  ])('are refused with a reason (%#)', (source, line, reason) => {
    expect(() => suggester.suggest({ source, line })).toThrow(reason);
  });
});

describe('a ranker of your own', () => {
  async function* fixes(count) {
    for (let index = 0; index < count; index++) {
      const call = (name) => `other(${['first', 'last', 'capacity'][index % 3]} ${name} ${index + 2});`;
      yield DataRecord.create({
        file: { source: around(call('+')), buggyLines: [LINE], fixedLines: [call('%')] },
      });
    }
  }

  it('puts first what its fixes did, once saved and read', async () => {
    const { ranker, summary } = await learnRanker(fixes(24), language);
    expect(summary).toMatchObject({ records: 24, one_line_fixes: 24, within_reach: 24 });
    const path = join(temporaryFolder(), 'ranker.bin.br');
    writeFileSync(path, packRanker(ranker));
    const request = { source: around('other(box.width + 99);'), line: LINE, top: 1 };
    expect((await Suggester.load(language, path)).suggest(request)[0].text).toBe('other(box.width % 99);');
    expect(suggester.suggest(request)[0].text).not.toBe('other(box.width % 99);');
  });

  it('needs enough fixes', async () => {
    await expect(learnRanker(fixes(2), language)).rejects.toThrow('too little to learn from: of 2 records');
  });

  it('names a file that is none', async () => {
    await expect(Suggester.load(language, installedPath('LICENSE'))).rejects.toThrow(
      /LICENSE is damaged, or is not a ranker/,
    );
  });
});
