import { Random } from '@faultline/random';
import { expect, it } from 'vitest';
import { RankedFile } from './priority/ranked-file';
import { SIGNALS } from './priority/signals';
import { Ranking } from './ranking';

/** Each list of scores is a function. Lines are numbered through the file. */
function fileOf(path, scoresByFunction, { lines, suppressed = [], weights } = {}) {
  let last = 0;
  const functions = scoresByFunction.map((scores, index) => ({
    name: `f${index}`,
    line: last + 1,
    endLine: last + scores.length,
    lines: scores.map((score) => ({
      line: ++last,
      score,
      function: `f${index}`,
      tokens: 3,
      calls: 0,
      names: [],
    })),
  }));
  const analysis = { functions, suppressed, warnings: [], names: [] };
  return new RankedFile({ path, lines }, { path, text: Array(last).fill('x++;'), analysis }, weights);
}

function rank(files, limits) {
  const selection = { skipped: [], warnings: [], leftOut: {} };
  const ranking = new Ranking(selection, { top: 20, gate: Infinity, files: 0, ...limits });
  for (const file of files) ranking.add(file);
  return ranking;
}

const placesOf = (ranked) => ranked.map(({ file, line }) => `${file.target.path}:${line}`);

it.each([1, 3, 20, Infinity])('lists the first %d of a full sort, in whatever order files come', (top) => {
  const random = new Random(top);
  const scores = Array.from({ length: 200 }, (_, index) => (index % 7) / 10);
  for (let round = 0; round < 10; round++) {
    random.shuffle(scores);
    const files = Array.from({ length: 40 }, (_, at) =>
      fileOf(`F${10 + at}`, [scores.slice(5 * at, 5 * at + 5)]),
    );
    // The sort is stable, so ties stay in the order of paths and lines.
    const expected = scores
      .map((score, index) => ({ score, place: `F${10 + Math.floor(index / 5)}:${(index % 5) + 1}` }))
      .sort((a, b) => b.score - a.score)
      .slice(0, top)
      .map(({ place }) => place);
    expect(placesOf(rank(random.shuffle(files), { top }).lines())).toEqual(expected);
  }
});

it('lists each line above the gate once, wherever it ranks', () => {
  const ranking = rank([fileOf('A', [[0.7, 0.9, 0.5, 0.6]])], { top: 1, gate: 0.5 });
  expect(placesOf(ranking.lines())).toEqual(['A:2', 'A:1', 'A:4']);
});

it('ranks a function by the sum of its lines', () => {
  const ranking = rank([fileOf('A', [[0.5], [0.2, 0.4]])]);
  expect(ranking.functions.list().map(({ fn, priority }) => `${fn.name} ${priority}`)).toEqual([
    'f1 0.6',
    'f0 0.5',
  ]);
  expect(ranking.totals).toMatchObject([{ path: 'A', lines: 3, priority: 1.1, best: { line: 1 } }]);
});

it('ranks only the wanted lines, and counts those of them that are suppressed', () => {
  const ranking = rank([fileOf('A', [[0.9, 0.8, 0.1], [0.7]], { lines: [2, 3], suppressed: [2, 4] })]);
  expect(placesOf(ranking.lines())).toEqual(['A:3']);
  expect(ranking.summary).toMatchObject({ files: 1, lines: 1, functions: 1, suppressed: 1 });
});

it('turns signals into a priority by the weights, where a missing history counts as typical', () => {
  const signals = Object.fromEntries(SIGNALS.map((name) => [name, { weight: 0, typical: 0 }]));
  signals.tokens = { weight: 1, typical: Math.log(2) };
  signals.file_heat = { weight: 5, typical: 3 };
  const [line] = fileOf('A', [[0.9]], { weights: { bias: Math.log(1 / 8), signals } }).lines;
  // Odds of 1/8, times (1 + 3 tokens) / 2, are 1 to 4.
  expect(line.priority).toBe(0.2);
});
