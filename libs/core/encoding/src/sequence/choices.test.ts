import { resolveConfig } from '@faultline/config';
import { JavaParser, lex } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fitEncoder, loadEncoder, previewTokens, saveEncoder } from '../encoders';
import { UNKNOWN_ID } from '../vocabulary';
import { createSplitter, learnMerges, pieceOf } from './byte-pairs';

const parser = await JavaParser.load();

async function fit(text: string, overrides: object) {
  const corpus = {
    size: 1,
    async *read() {
      yield DataRecord.create({ row: { instance: text } });
    },
  };
  return loadEncoder(
    saveEncoder(
      'sequence',
      await fitEncoder(resolveConfig('baseline', { minTokenCount: 1, ...overrides }), corpus, corpus),
    ),
  );
}

it.each([
  [{}, 'URL u = getURL ( MAX_size2 , $STRING$ , $NUMBER$ , $NUMBER$ , u ) ;'],
  [
    { tokens: 'parts' },
    '<UP> url u = get <UP> url ( <UP> max _ size 2 , $STRING$ , $NUMBER$ , $NUMBER$ , u ) ;',
  ],
  [{ tokens: 'roles' }, 'Type1 var1 = method1 ( var2 , $STRING$ , $NUMBER$ , $NUMBER$ , var1 ) ;'],
  [
    { literals: 1, comments: true },
    'URL u = getURL ( MAX_size2 , $STRING$ , 80 , 80 , u ) ; <COMMENT> why not',
  ],
])('spells with %j', async (overrides, expected) => {
  const tokens = await previewTokens(
    'URL u = getURL(MAX_size2, "x", 80, 80, u); // Why not?',
    resolveConfig('baseline', overrides),
  );
  expect(tokens.join(' ')).toBe(expected);
});

it('learns the merges of the byte-pair paper, and loses no byte of any word', () => {
  const merges = learnMerges(
    [
      ['low', 5],
      ['lower', 2],
      ['newest', 6],
      ['widest', 3],
    ],
    5,
  );
  expect(merges.map(pieceOf)).toEqual(['es', 'est', ' l', ' lo', ' low']);
  const split = createSplitter(merges);
  expect(split('lowest')).toEqual([' low', 'est']);
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary' }),
      (word) => Buffer.from(split(word).join(''), 'latin1').toString() === ` ${word}`,
    ),
    { seed: 10 },
  );
});

it('has no unknown token with byte pairs', async () => {
  const encoder = await fit('count = count + counter;', { tokens: 'bpe' });
  const unit = parser.parseRow({ contextBefore: '', instance: '名前 >>>= recount;', contextAfter: '' });
  expect([...encoder.prepare(unit)(unit.functions[0])][0].tokenIds).not.toContain(UNKNOWN_ID);
  expect(encoder.spell(lex('count'))).toEqual(['▁count']);
});

it.each([
  [{}, 'f { a { b <START> c <END> b } d }'],
  [{ context: 'block' }, '{ b <START> c <END> b }'],
  [{ context: 'lines', contextLines: 1 }, 'b <START> c <END> b'],
  [{ context: 'bag' }, 'b { } a d f <START> c <END>'],
  [{ context: 'none', comments: true }, '<START> c <COMMENT> note <END>'],
  [{ context: 'lines', contextLines: 1, layout: 'separate' }, 'b | <START> c <END> | b'],
  [{ context: 'block', layout: 'lines' }, '{ | b | <START> c <END> | b | }'],
])('takes the context %j', async (overrides, expected) => {
  const row = { contextBefore: 'f {\na\n{\nb', instance: 'c // note', contextAfter: 'b\n}\nd\n}' };
  const encoder = await fit(Object.values(row).join('\n'), overrides);
  const unit = parser.parseRow(row);
  const [{ tokenIds, lineLengths }] = encoder.prepare(unit)(unit.functions[0]);
  const words = [...tokenIds].map((id) => ['', '', '<START>', '<END>', ...encoder.state['words']][id]);
  expect(lineLengths.map((length) => words.splice(0, length).join(' ')).join(' | ')).toBe(expected);
});
