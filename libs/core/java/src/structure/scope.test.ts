import { expect, it } from 'vitest';
import { JavaParser } from '../parser';
import { Scope } from './scope';
import { structureOf } from './structure';

const parser = await JavaParser.load();

const SOURCE = `
import static java.lang.Math.max;
import java.util.*;
import shop.Voucher;
class Cart extends Base {
  static int limit; private List<String> items; int a, b;
  int total(int[] prices, String... labels) {
    int sum = 0, count = 0;
    { int inner = 1; }
    for (int i = 0; i < 3; i++) sum += i;
    items.forEach(item -> print(item));
    for (int j = 0; j < 3; j++) sum += FIRST;
    int later = inherited;
    return SECOND;
  }
  static void reset(long other) { THIRD; }
  class Inner { int hidden; void secret() {} }
}`;

function scopeAt(marker, source = SOURCE) {
  const unit = parser.parseFile(source);
  return new Scope(
    structureOf(unit),
    unit.tokens.findIndex(({ text }) => text === marker),
  );
}

it.each([
  ['FIRST', 'prices sum count j', 'local'],
  ['FIRST', 'limit items a b Cart Inner total( reset(', 'member'],
  ['FIRST', 'inherited print( max( Voucher ArrayList Math hashCode(', 'outside'],
  ['FIRST', 'inner i item later other hidden secret( total limit( File unheard shop', undefined],
  ['SECOND', 'later', 'local'],
  ['SECOND', 'j', undefined],
  ['THIRD', 'limit reset(', 'member'],
  ['THIRD', 'items total( sum', undefined],
])('at %s, each of %s is %s', (marker, names, reach) => {
  const broken = SOURCE.replace('int later = inherited;', 'int later = inherited + (;').slice(0, -1);
  for (const scope of [scopeAt(marker), scopeAt(marker, broken)])
    for (const name of names.split(' '))
      expect(scope.reachOf(name.replace('(', ''), name.endsWith('(')), name).toBe(reach);
});

it('knows the types that the file spells', () => {
  const scope = scopeAt('SECOND');
  expect(['items', 'prices', 'later'].map((name) => scope.declarationOf(name, false).type)).toEqual([
    'List',
    'int[]',
    'int',
  ]);
  expect(scope.declarationOf('total', true)).toMatchObject({
    type: 'int',
    parameters: ['int[]', 'String[]'],
  });
});
