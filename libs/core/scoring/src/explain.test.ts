import { JavaParser } from '@faultline/java';
import { expect, it } from 'vitest';
import { explainersOf } from './explain';

it('explains a line once, however often it is asked for and however many functions share it', async () => {
  const unit = (await JavaParser.load()).parseFile(`class A {\n${'void f() { x++; }'.repeat(9)}\n}`);
  const explainers = explainersOf(unit, [0, 1, 2, 2, 2, 99]);
  expect([...explainers.keys()]).toEqual([2]);
  expect(explainers.get(2)).toBe(unit.functions[8]);
});
