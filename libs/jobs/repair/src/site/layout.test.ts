import { JavaParser, lex } from '@faultline/java';
import { expect, it } from 'vitest';
import { trimmed } from '../candidates/pool';
import { layOut } from './layout';
import { Site } from './site';

const parser = await JavaParser.load();

it.each([
  ['\t\tif (a<b) run(); // why', 'if (a <= b) run();', '\t\tif (a<=b) run(); // why'],
  ['  f( a,b );', 'f(a, b, c);', '  f( a,b,c );'],
  ['  f( a, b );', 'f(b);', '  f( b );'],
  ['  x   = a.b;', 'x = a == null ? null : a.b;', '  x   = a == null ? null : a.b;'],
  ['  x = n /* rows */ + 1;', 'x = m + 1;', '  x = m /* rows */ + 1;'],
  ['  f(a, /* old */ b);', 'f(a);', '  f(a /* old */ );'],
  ['  x = a-b;', 'x = a - -b;', '  x = a- -b;'],
  ['  return(a);', 'return a;', '  return a;'],
  ['  List<A> l = new Vector<A>();', 'List<A> l = new Vector<>();', '  List<A> l = new Vector<>();'],
  ['  \\u0061 = 1;', 'a = 2;', '  \\u0061 = 2;'],
])('lays out %j, changed to %j', (line, fixed, expected) => {
  const site = new Site(parser.parseFile(`class A {\n void m() {\n${line}\n }\n}`), 3);
  const inserted = lex(fixed).map(({ text }) => text);
  expect(layOut(site, trimmed(site.line, { from: 0, to: site.line.length, inserted }))).toBe(expected);
});
