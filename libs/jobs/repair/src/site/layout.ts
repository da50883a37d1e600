import { endOf, lex } from '@faultline/java';
import { spaced, type TokenEdit } from '@faultline/scoring';
import { diffArrays } from 'diff';
import { shapeOf } from './shapes';
import type { Site } from './site';

/** For each new token, the old one whose place it has, or -1. */
function alignmentOf(line: string[], { from, to, inserted }: TokenEdit): number[] {
  const places = line.slice(0, from).map((_, at) => at);
  const changes = diffArrays(line.slice(from, to), inserted);
  let old = from;
  changes.forEach(({ value, added, removed }, index) => {
    const replaced = added && changes[index - 1]?.removed ? changes[index - 1].value : [];
    const isAlike = (text: string, at: number): boolean =>
      replaced.length === value.length && /^[\w$"']/.test(text) === /^[\w$"']/.test(replaced[at]);
    if (added) places.push(...value.map((text, at) => (isAlike(text, at) ? old - value.length + at : -1)));
    else if (!removed) places.push(...value.map((_, at) => old + at));
    if (!added) old += value.length;
  });
  return places.concat(line.slice(to).map((_, at) => to + at));
}

/** The line after an edit. What the edit does not touch keeps its spaces and comments, and the rest follows suit. */
export function layOut(site: Site, edit: TokenEdit): string {
  const { unit, line, inFile, characters } = site;
  const old = unit.tokens.slice(inFile.from, inFile.to);
  const gaps = old.map((token, at) => (at > 0 ? unit.text.slice(endOf(old[at - 1]), token.start) : ''));
  const habitOf = (isAt: (at: number) => boolean): string | undefined =>
    gaps.find((gap, at) => at > 0 && isAt(at) && gap.trim() === '');
  const tokens = site.edited(edit);
  const places = alignmentOf(line, edit);
  const usual = spaced(tokens, '', false);

  let [text, usualAt, commentsUpTo] = [unit.text.slice(characters.from, old[0].start), 0, 0];
  const commentsBefore = (place: number): string => {
    const passed = gaps.slice(commentsUpTo + 1, place + 1).filter((gap) => gap.trim() !== '');
    commentsUpTo = Math.max(commentsUpTo, place);
    return passed.join('');
  };
  tokens.forEach((token, at) => {
    const [place, before] = [places[at], tokens[at - 1]];
    const usualGap = usual[usualAt] === ' ' ? ' ' : '';
    usualAt += usualGap.length + token.length;
    let gap = commentsBefore(place);
    if (at > 0 && !gap) {
      const isEmptyPair = before === '(' && token === ')';
      if (place > 0 && places[at - 1] === place - 1) gap = gaps[place];
      else if (isEmptyPair) gap = '';
      else if (before === '(' || before === ',')
        gap = habitOf((i) => line[i - 1] === before && line[i] !== ')') ?? usualGap;
      else if (token === ')') gap = habitOf((i) => line[i] === ')' && line[i - 1] !== '(') ?? usualGap;
      else gap = habitOf((i) => shapeOf(line[i - 1]) === shapeOf(before) && line[i] === token) ?? usualGap;
      if (!gap && lex(before + token).length !== 2) gap = usualGap;
    }
    text += gap + (line[place] === token ? unit.text.slice(old[place].start, endOf(old[place])) : token);
  });
  return text + commentsBefore(old.length - 1) + unit.text.slice(endOf(old[old.length - 1]), characters.to);
}
