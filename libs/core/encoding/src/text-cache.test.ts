import { expect, it } from 'vitest';
import { cached } from './text-cache';

it('works a text out once, and forgets rather than grow without end', () => {
  const asked = [];
  const lengthOf = cached((text) => {
    asked.push(text);
    return text.length;
  });
  expect(['ab', 'c', 'ab'].map(lengthOf)).toEqual([2, 1, 2]);
  expect(asked).toEqual(['ab', 'c']);
  lengthOf('x'.repeat(2_000_000));
  expect(lengthOf('ab')).toBe(2);
  expect(asked.filter((text) => text === 'ab')).toHaveLength(2);
});
