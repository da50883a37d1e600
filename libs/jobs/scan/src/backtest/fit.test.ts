import { expect, it } from 'vitest';
import { logisticRegression } from './fit';

it("finds what scikit-learn's LogisticRegression does with C=1 and the same sample weights", () => {
  const examples = [
    [0, 1, 0, 1],
    [1, 0, 0, 2],
    [2, 2, 1, 1],
    [3, 1, 1, 3],
    [1, 3, 0, 1],
    [4, 0, 0, 2],
  ].map(([a, b, label, weight]) => ({ inputs: [a, b, 1], label, weight }));
  expect(logisticRegression(examples, [0.1, 0.1, 0])).toEqual(
    [0.602464, 0.662416, -2.43353].map((value) => expect.closeTo(value, 5)),
  );
});
