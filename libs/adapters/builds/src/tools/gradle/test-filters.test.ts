import { expect, it } from 'vitest';
import { patternsOf } from './test-filters';

const NONE = { includes: [], excludes: [], includedNames: [], excludedNames: [] };
const CLASSES = ['shop/CartTest', 'shop/CartTest$Empty', 'shop/db/StoreIT'];

it.each([
  [{ includedNames: ['*IT'] }, ['shop/db/StoreIT']],
  [{ includedNames: ['shop.db.*'] }, ['shop/db/StoreIT']],
  [{ includedNames: ['CartTest.adds'] }, ['shop/CartTest', 'shop/CartTest$Empty']],
  [{ includedNames: ['*.adds'] }, CLASSES],
  [{ excludedNames: ['shop.CartTest.*'] }, ['shop/db/StoreIT']],
  [{ excludedNames: ['shop.CartTest.adds'] }, CLASSES],
])('leaves the classes that %j runs', (filters, left) => {
  const { excludes } = patternsOf({ ...NONE, ...filters });
  const expressions = excludes.map((pattern) => new RegExp(`^(?:${pattern.slice('%regex['.length, -1)})$`));
  expect(CLASSES.filter((name) => !expressions.some((each) => each.test(`${name}.class`)))).toEqual(left);
});

it('reads a folder as all that is in it', () => {
  expect(patternsOf({ ...NONE, includes: ['shop/'] }).includes).toEqual(['shop/**']);
});
