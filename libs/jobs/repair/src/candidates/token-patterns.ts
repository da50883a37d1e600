// The classic repairs that change one token for another.
import { isName } from '@faultline/java';
import { hasParts } from '../edits/rules';
import type { Ingredients } from '../site/ingredients';
import { bestOf, letterPairsOf, likenessOf, partsOf, Shape } from '../site/shapes';
import type { Site } from '../site/site';
import type { Propose } from './pool';

const GROUPS = [
  '< <= > >= == !=',
  '&& ||',
  '+ - * / %',
  '& | ^',
  '& &&',
  '| ||',
  '<< >> >>>',
  '= += -= *= /= |= &= ^=',
  '= ==',
  '++ --',
  'true false',
  'break continue return',
  'if while',
  'int long short byte float double',
  'this super',
].map((group) => group.split(' '));
const NAMES_TRIED = 30;
const LITERALS_TRIED = 8;
const NEAR_SPELLING = 0.55;

function otherNumbers(text: string): string[] {
  const [, digits, suffix = ''] = /^((?:0|[1-9]\d{0,8})(?:\.\d+)?)([lfd])?$/i.exec(text) ?? [];
  if (digits === undefined) return ['0', '1'];
  const [value, decimals] = [Number(digits), digits.split('.')[1]?.length ?? 0];
  const values = [
    value + 1,
    value - 1,
    0,
    1,
    2,
    value * 2,
    value / 2,
    value * 10,
    value / 10,
    value * 5,
    value + 2,
  ];
  const fits = (each: number): boolean =>
    each >= 0 && each < 2 ** 31 && Number(each.toFixed(decimals)) === each;
  const retyped = suffix || decimals > 0 ? [] : [`${digits}L`, `${digits}.0`, `${digits}f`];
  return [...values.filter(fits).map((each) => each.toFixed(decimals) + suffix), ...retyped];
}

/** Slips of spacing, punctuation and case. */
function retouched(text: string): Record<string, string> {
  const inner = text.slice(1, -1);
  if (/\\u/.test(inner)) return {};
  const all = {
    spaceAfter: `${inner} `,
    spaceBefore: ` ${inner}`,
    trimmed: inner.trim(),
    oneSpace: inner.replace(/ {2,}/g, ' '),
    period: `${inner}.`,
    noEnding: inner.replace(/(?<!\\)(?:[.:!/,;]|\\n)$/, ''),
    noBeginning: inner.replace(/^(?:\.?\/|\\n)/, ''),
    capital: inner.replace(/^[a-z]/, (letter) => letter.toUpperCase()),
    lower: inner.toLowerCase(),
    upper: inner.includes('\\') ? inner : inner.toUpperCase(),
  };
  return Object.fromEntries(Object.entries(all).map(([kind, each]) => [kind, `"${each}"`]));
}

/** A word of a message may be misspelt, or left over from the code that it was copied from. */
function* reworded(
  text: string,
  site: Site,
  ingredients: Ingredients,
): Generator<[kind: string, text: string]> {
  const { texts } = site.file;
  const className = texts.find((_, at) => texts[at - 1] === 'class' && texts[at - 2] !== '.') ?? '';
  const known = new Set([...site.file.places.keys()].flatMap((each) => [...ingredients.wordsOf(each)]));
  const names = [...new Set(site.line.filter(isName))];
  for (const { 0: word, index } of [...text.matchAll(/(?<!\\)\b[A-Za-z]\w{3,}/g)].slice(0, 20)) {
    const replaced = (by: string): string => text.slice(0, index) + by + text.slice(index + word.length);
    const pairs = letterPairsOf(word);
    const isNear = (other: string): boolean => likenessOf(pairs, letterPairsOf(other)) > NEAR_SPELLING;
    if (partsOf(word).length > 1) {
      yield ['class name', replaced(className)];
      if (isName(site.function.name)) yield ['function name', replaced(site.function.name)];
    }
    for (const name of names.filter(isNear)) yield ['name in string', replaced(name)];
    for (const other of known) {
      if (other[0] === word[0].toLowerCase() && Math.abs(other.length - word.length) < 3 && isNear(other))
        yield ['spelling', replaced(word[0] + other.slice(1))];
    }
  }
}

export function proposeTokens(site: Site, ingredients: Ingredients, propose: Propose): void {
  const { line, shapes } = site;
  const whole = { from: 0, to: line.length };
  line.forEach((text, at) => {
    const replace = (by: string, kind: string): void => propose({ from: at, to: at + 1 }, [by], kind);
    for (const group of GROUPS)
      if (group.includes(text)) for (const other of group) replace(other, 'operator');
    if (shapes[at] === Shape.number) {
      otherNumbers(text).forEach((other, way) => replace(other, `number ${Math.min(way, 8)}`));
      for (const other of ingredients.textsOf(Shape.number).slice(0, LITERALS_TRIED))
        replace(other, 'literal');
    } else if (shapes[at] === Shape.string) {
      const pairs = letterPairsOf(text);
      const others = ingredients
        .textsOf(Shape.string)
        .filter((each) => each[0] === text[0] && !each.includes('\n'));
      for (const other of bestOf(others, LITERALS_TRIED, (each) => likenessOf(pairs, letterPairsOf(each))))
        replace(other, 'literal');
      if (!hasParts(text)) return;
      for (const [kind, other] of [...Object.entries(retouched(text)), ...reworded(text, site, ingredients)])
        replace(other, kind);
    } else if (isName(text)) {
      const isFirstOfSeveral = line.indexOf(text) === at && line.lastIndexOf(text) > at;
      for (const name of ingredients.namesLike(at, NAMES_TRIED)) {
        replace(name, 'name');
        if (isFirstOfSeveral)
          propose(
            whole,
            line.map((each) => (each === text ? name : each)),
            'renaming',
          );
      }
      for (let other = at + 1; other < line.length; other++) {
        if (shapes[other] === shapes[at])
          propose(whole, line.with(at, line[other]).with(other, text), 'swapped names');
      }
    }
  });
}
