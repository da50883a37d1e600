import { JavaParser } from '@faultline/java';
import { BLEU_SIGNATURE, corpusBleu, type Pair } from '@faultline/metrics';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import reference from '../../fixtures/reference.json';
import { codeBleu } from './code-bleu';
import { isSameCode, placeOfFix } from './exact-match';

const parser = await JavaParser.load();

describe('beside sacrebleu and codebleu', () => {
  const cases = [
    ...reference.cases.map((each) => ({ ...each, pairs: [each] as Pair[] })),
    { ...reference.corpus, name: 'all together', pairs: reference.cases },
  ];

  it.each(cases)('agrees on $name', ({ pairs, ...expected }) => {
    expect(corpusBleu(pairs)).toBeCloseTo(expected.bleu, 9);
    expect(`${BLEU_SIGNATURE}|version:2.6.0`).toBe(expected.signature);
    const ours = codeBleu(pairs, parser);
    // The package counts a data-flow match of 0 as 1, even where there were flows to match.
    const unearned = ours.data_flow === 0 ? 0.25 : 0;
    expect({ ...ours, data_flow: ours.data_flow ?? 0 }).toEqual({
      score: expect.closeTo(expected.codebleu - unearned, 9),
      ngram: expect.closeTo(expected.ngram_match_score, 9),
      weighted_ngram: expect.closeTo(expected.weighted_ngram_match_score, 9),
      syntax: expect.closeTo(expected.syntax_match_score, 9),
      data_flow: expect.closeTo(expected.dataflow_match_score, 9),
    });
  });
});

describe('CodeBLEU', () => {
  const of = (candidate: string, fix: string) => codeBleu([{ candidate, reference: fix }], parser);

  it('tells having no flow to match from matching none', () => {
    expect(of('return;', 'break;').data_flow).toBeNull();
    expect(of('return;', 'a = b;').data_flow).toBe(0);
  });

  it('follows names that are not ASCII', () => {
    expect(of('größe = größe + 幅;', 'size = size + width;')).toMatchObject({ syntax: 1, data_flow: 1 });
  });

  it('copes with any depth of brackets and loops', () => {
    const brackets = `a = ${'('.repeat(5000)}b${')'.repeat(5000)};`;
    expect(of('a = b;', brackets)).toMatchObject({ syntax: 0, data_flow: null });
    const loops = `${'while (a < b) '.repeat(40)}a++;`;
    expect(of(loops, loops).score).toBeCloseTo(1, 9);
  });
});

describe('on any run of tokens', () => {
  const WORDS = 'a b count 0 "s" int if else for while return = += ++ < + . , : ; ( ) { }'.split(' ');
  // Fewer than five words can weigh less than the one that every text is held to.
  const line = fc
    .array(fc.constantFrom(...WORDS), { minLength: 5, maxLength: 14 })
    .map((all) => all.join(' '));
  const pairs = fc.array(fc.record({ candidate: line, reference: line }), { minLength: 1, maxLength: 3 });
  const SEEDED = { seed: 1, numRuns: 60 };
  const figuresOf = (all: Pair[]): number[] => [
    corpusBleu(all) / 100,
    ...Object.values(codeBleu(all, parser)).map((part: number | null) => part ?? 1),
  ];

  it('a text is a perfect match for itself', () => {
    fc.assert(
      fc.property(line, (text) => {
        for (const figure of figuresOf([{ candidate: text, reference: text }]))
          expect(figure).toBeCloseTo(1, 9);
      }),
      SEEDED,
    );
  });

  it('figures lie from 0 to 1, whatever the order of the pairs', () => {
    fc.assert(
      fc.property(pairs, (all) => {
        const figures = figuresOf(all);
        expect(figures.filter((figure) => !(figure >= 0 && figure <= 1))).toEqual([]);
        expect(figuresOf([...all].reverse())).toEqual(figures.map((figure) => expect.closeTo(figure, 9)));
      }),
      SEEDED,
    );
  });

  it('an exact match ignores spacing and comments, and nothing else', () => {
    fc.assert(
      fc.property(line, line, (one, other) => {
        const respaced = `\t${one.replaceAll(' ', ' /* x */ ')} // y`;
        expect(placeOfFix([other, respaced], one)).toBe(one === other ? 0 : 1);
      }),
      SEEDED,
    );
  });
});

it('matches exactly inside strings, and loosely between closing angle brackets', () => {
  expect(isSameCode('say("a  b");', 'say("a b");')).toBe(false);
  expect(isSameCode('List<List<T> > all;', 'List<List<T>> all;')).toBe(true);
  expect(placeOfFix(['a--;'], 'a++;')).toBe(-1);
});
