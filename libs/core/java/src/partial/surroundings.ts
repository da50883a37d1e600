import type { Token } from '../lexer';
import { outermostOwner, typesAround } from '../structure/hierarchy';
import type { Surroundings } from '../structure/model';
import { localsIn } from './locals';
import { readTypes } from './read-types';
import { memberStart, type Words, wordsOf } from './words';

/** A lambda's parameter, a pattern, or the variable of a loop without braces, whose statement goes on. */
function isInStatement(member: Words, at: number): boolean {
  let next = member.text(member.openers[at] - 1) === 'for' ? member.next(member.openers[at]) : at;
  while (next < member.texts.length && member.text(next) !== ';') next = member.next(next);
  return next >= member.texts.length;
}

/** For a file with a syntax error, whose tree may have lost whole classes and methods. */
export function guessSurroundings(tokens: Token[], place: number): Surroundings {
  const words = wordsOf(tokens);
  const types = readTypes(words);
  const owner = outermostOwner(typesAround(types, place));
  const memberFrom = owner ? memberStart(words, owner.open, place) : 0;
  const member = wordsOf(tokens.slice(memberFrom, place));
  const locals = localsIn(member).filter(({ at, isSure }) => isSure || isInStatement(member, at));
  const isStatic = member.texts.some((text, at) => text === 'static' && member.openers[at] < 0);
  return { types, memberFrom, isStatic, locals: locals.map(({ at }) => member.text(at)) };
}
