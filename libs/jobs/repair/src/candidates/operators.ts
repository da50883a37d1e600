// Every swap of one operator, and every drop of one clause, however seldom a fix makes it.
import type { Site } from '../site/site';
import type { Propose } from './pool';

const COMPOUNDED = '+ - * / % & | ^ << >> >>>'.split(' ');
const FAMILIES = [
  COMPOUNDED,
  ['=', ...COMPOUNDED.map((operator) => `${operator}=`)],
  ...COMPOUNDED.map((operator) => [operator, `${operator}=`]),
  ...['&& || & | ^ == !=', '= == != < <= > >=', '< <<', '> >> >>>', '+ - ~ ! ++ --'].map((each) =>
    each.split(' '),
  ),
];
const STEPS = /^(?:\+\+|--)$/;
const JOINS = /^(?:&&|\|\|)$/;

export function proposeOperators(site: Site, propose: Propose): void {
  const { line, expressions } = site;
  line.forEach((text, at) => {
    for (const family of FAMILIES)
      if (family.includes(text))
        for (const other of family) propose({ from: at, to: at + 1 }, [other], 'operator');
  });
  for (const expression of expressions) {
    const { from, to, isPrimary, isWhole } = expression;
    const [before, after, own] = [line[from - 1] ?? '', line[to] ?? '', site.textsOf(expression)];
    if (isPrimary && STEPS.test(before)) propose({ from: from - 1, to }, [...own, before], 'operator');
    if (isPrimary && STEPS.test(after)) propose({ from, to: to + 1 }, [after, ...own], 'operator');
    if (isWhole && JOINS.test(before)) propose({ from: from - 1, to }, [], 'deletion');
    if (isWhole && JOINS.test(after)) propose({ from, to: to + 1 }, [], 'deletion');
  }
}
