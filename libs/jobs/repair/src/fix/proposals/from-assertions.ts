// Only literals and exception types that the code already has are changed, so no test's input becomes a special case.
import { lex } from '@faultline/java';
import { replacingTokens, sharedEnds } from './line-tokens';
import type { Clues, FixPlace, Proposal } from './proposal';

const INTEGER = /^-?\d+L?$/;
const MAX_DIFFERENCE = 12;

/** The literal that would have made `actual` into `expected`, with its chance. */
function correctedLiterals(
  literal: string,
  expected: string,
  actual: string,
): [text: string, chance: number][] {
  if (literal === actual) return [[expected, 0.2]];
  if ([literal, expected, actual].every((text) => INTEGER.test(text))) {
    const [own, wanted, got] = [literal, expected, actual].map((text) => BigInt(text.replace('L', '')));
    const scaled = got !== 0n && (own * wanted) % got === 0n ? [(own * wanted) / got] : [];
    return [own + wanted - got, own - wanted + got, ...scaled]
      .filter((value) => value >= 0n && value !== own)
      .map((value) => [`${value}${literal.endsWith('L') ? 'L' : ''}`, 0.005]);
  }
  if (
    !/^["']/.test(literal) ||
    literal.startsWith('"""') ||
    ![expected, actual].every((text) => text.startsWith('"'))
  )
    return [];
  const [own, wanted, got] = [literal, expected, actual].map((text) => text.slice(1, -1));
  const [head, tail] = sharedEnds(got, wanted);
  const found: [string, number][] = [];
  for (let at = got.indexOf(own); own && at >= 0; at = got.indexOf(own, at + 1)) {
    const after = got.length - at - own.length;
    const text = wanted.slice(at, wanted.length - after);
    const fits = literal[0] === '"' ? wanted.length - head - tail <= MAX_DIFFERENCE : /^\\?.$/.test(text);
    if (
      fits &&
      wanted.startsWith(got.slice(0, at)) &&
      wanted.endsWith(got.slice(at + own.length)) &&
      at + after <= wanted.length
    )
      found.push([literal[0] + text + literal[0], 0.1]);
  }
  return found;
}

function replacementsOf(token: string, clues: Clues): [text: string, chance: number][] {
  if (/(Exception|Error)$/.test(token))
    return clues.expectedExceptions
      .filter((name) => name !== token)
      .map((name) => [name, clues.thrownExceptions.includes(token) ? 0.5 : 0.03]);
  if (!/^["'\d]/.test(token)) return [];
  return clues.expectedValues.flatMap((expected, index) =>
    correctedLiterals(token, expected, clues.actualValues[index]),
  );
}

export function proposeFromAssertions({ file, line, clues }: FixPlace): Proposal[] {
  const source = file.lines[line - 1];
  return lex(source).flatMap((token) =>
    replacementsOf(token.text, clues).map(([text, chance]) => ({
      edits: [replacingTokens(line, source, token, token, text)],
      origin: "the failing assertion's values",
      chance,
    })),
  );
}
