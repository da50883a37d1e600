import { expect, it } from 'vitest';
import { effectOn } from './effect';

const failure = (message: string, line: number) => ({
  outcome: 'failed',
  method: 'total',
  message,
  frames: `\n\tat a.Assert.fail(Assert.java:9)\n\tat a.CartTest.total(CartTest.java:${line})`,
});

it.each([
  [{ outcome: 'passed' }, 'passes'],
  [failure('AssertionError: 7', 21), 'gets further'],
  [failure('AssertionError: was Cart@1b2c3d4e and 6', 20), 'fails otherwise'],
  [failure('AssertionError: was Cart@7f31245a and 5', 20), 'nothing'],
  [failure('NullPointerException', 20), 'breaks'],
  [failure('AssertionError: 7', 19), 'breaks'],
  [undefined, 'breaks'],
])('reads %j as "%s"', (after, effect) => {
  expect(effectOn(failure('AssertionError: was Cart@1b2c3d4e and 5', 20), after)).toBe(effect);
});
