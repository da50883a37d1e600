import { expect, it } from 'vitest';
import { interleave } from './interleave';
import { suspectLinesOf, type Suspects } from './suspect-lines';

const SOURCE = `class A {
  void f() {
    run(new Runnable() { public void run() {
      a(); } });
  }
  void g() { b(); }
  void f(int x) {
    c();
  }
}
`;
const SCORES = [3, 4, 6, 8].map((line) => ({ line, score: line / 10 }));
const linesOf = async (suspects: Suspects) =>
  (await suspectLinesOf(SOURCE, suspects, async () => SCORES)).map(({ line }) => line);

it.each([
  [{ line: 1 }, [1]],
  [{ line: 4, endLine: 7 }, [6, 4]],
  [{ function: 'f' }, [8, 4, 3]],
  [{ function: 'run' }, [4, 3]],
])('takes %j in the order of the scores', async (suspects, lines) => {
  expect(await linesOf(suspects)).toEqual(lines);
});

it.each([
  [{ line: 0 }, 'whole numbers from 1'],
  [{ line: 11 }, 'the file ends on line 10'],
  [{ line: 5, endLine: 3 }, 'ends before it starts'],
  [{ line: 9, endLine: 10 }, 'lines 9 to 10 hold no code inside a function'],
  [{ function: 'h' }, 'called h (found: f, g)'],
])('refuses %j', (suspects, message) => expect(linesOf(suspects)).rejects.toThrow(message));

it('shares the tries by score, and draws for a line only when its turn comes', async () => {
  const events: string[] = [];
  const lines = [0.5, 0.2, 0.01].map((score, index) => ({ line: index + 1, score }));
  const merged = interleave(lines, async (line) => {
    events.push(`draw ${line}`);
    return ['a', 'b', 'c'].map((letter) => line + letter);
  });
  for await (const candidate of merged) events.push(candidate);
  expect(events.join()).toBe('draw 1,1a,1b,draw 2,2a,1c,2b,2c,draw 3,3a,3b,3c');
});
