import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Earliness, precisionOfFirst } from './earliness';

it('gives the AUC that comparing every pair does, and a curve that rises from 0 to 1', () => {
  const scoresOf = fc.array(fc.integer({ min: 0, max: 5 }), { minLength: 1, maxLength: 20 });
  const property = fc.property(scoresOf, scoresOf, (fixed, clean) => {
    const fixes = fixed.map((_, line) => [line]);
    const earliness = new Earliness(Float64Array.from([...fixed, ...clean]), fixes);
    const wins = fixed.flatMap((a) => clean.map((b) => (Math.sign(a - b) + 1) / 2));
    expect(earliness.auc.value).toBeCloseTo(wins.reduce((a, b) => a + b) / wins.length);
    const recalls = earliness.curve().map(([, recall]) => recall);
    expect([recalls[0], recalls.at(-1)]).toEqual([0, 1]);
    expect(recalls).toEqual(recalls.toSorted((a, b) => a - b));
  });
  fc.assert(property, { seed: 1 });
});

it("gives Wilson's interval as statsmodels does for 5 of 20", () => {
  const scores = Array.from({ length: 50 }, (_, index) => -index);
  const { value, interval } = precisionOfFirst(
    { scores, labels: scores.map((score) => +(score % 4 === 0)) },
    20,
  );
  expect([value, ...interval]).toEqual([0.25, 0.11186, 0.4687].map((each) => expect.closeTo(each, 4)));
});
