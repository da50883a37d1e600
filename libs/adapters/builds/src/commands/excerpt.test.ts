import { expect, it } from 'vitest';
import { excerptOf } from './excerpt';

it.each([
  [
    'building\n[\x1b[31mERROR\x1b[m] 1 test\n\nwanted 2\ngot 3\nsee the manual',
    ': [ERROR] 1 test | wanted 2 | got 3',
  ],
  ['a\nb\nc\nd\n', ': b | c | d'],
  ['\n', ''],
])('quotes the first trouble, or else the end (%#)', (output, excerpt) => {
  expect(excerptOf(output)).toBe(excerpt);
});
