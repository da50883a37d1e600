import { afterAll, expect, it } from 'vitest';
import { BaselineScores } from './baseline-scores';
import { Workers } from './workers';

const workers = new Workers();
afterAll(() => workers.stop());

it('scores lines in a worker, in order across batches', async () => {
  const scores = new BaselineScores(workers.tasksFor(new AbortController().signal));
  for (const text of ['a;', `f(${'x'.repeat(2 ** 18)});`, 'a = b;']) await scores.add(text);
  expect((await scores.all()).token_count).toEqual([2, 5, 4]);
});

it('gives up the work of a caller who leaves, and goes on with the next', async () => {
  const leaving = new AbortController();
  const parsing = workers
    .tasksFor(leaving.signal)
    .functions(`class A { void f() { ${'g();'.repeat(400_000)} } }`);
  setTimeout(() => leaving.abort(), 20);
  await expect(parsing).rejects.toMatchObject({ kind: 'cancelled' });
  const next = workers.tasksFor(new AbortController().signal);
  expect(await next.functions('class A {\n  void f() {\n    g();\n  }\n}')).toEqual([
    expect.arrayContaining([3]),
  ]);
});
