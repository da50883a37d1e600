import type { Pieces } from '@faultline/encoding';
import { lex } from '@faultline/java';
import type { Reader, Reading } from './reader';

const STEPS_PER_TOKEN = 3;
const BRANCHES = 8;

/** The indexes of the highest values, highest first. */
export function highestOf(values: ArrayLike<number>, count: number): number[] {
  const best: number[] = [];
  for (let index = 0, least = -Infinity; index < values.length; index++) {
    if (values[index] <= least) continue;
    const at = best.findIndex((other) => values[other] < values[index]);
    best.splice(at < 0 ? best.length : at, 0, index);
    if (best.length > count) best.pop();
    if (best.length === count) least = values[best[count - 1]];
  }
  return best;
}

const LITERAL = /^("([^"\\]|\\.)*"|'([^'\\]|\\.+)'|"""[^]*""")$/;

export function isOneToken(text: string): boolean {
  const [token, ...more] = lex(text);
  if (token?.text !== text || more.length > 0 || token.kind === 'other' || text.includes('\uFFFD'))
    return false;
  return token.kind !== 'string' || LITERAL.test(text);
}

/** The tokens that the network finds likeliest, by a best-first search over their pieces. None is cut short. */
export function likeliestTokens(reader: Reader, pieces: Pieces, from: Reading, count: number): string[] {
  const found = new Set<string>();
  const open = [{ ids: [] as number[], chance: 1, before: from }];
  for (let steps = STEPS_PER_TOKEN * count; open.length > 0 && found.size < count;) {
    const [{ ids, chance, before }] = open.sort((a, b) => b.chance - a.chance).splice(0, 1);
    const last = ids.at(-1);
    if (last !== undefined && pieces.endsToken(last)) {
      if (isOneToken(pieces.textOf(ids))) found.add(pieces.textOf(ids));
    } else if (steps-- > 0) {
      const reading = last === undefined ? before : reader.after(before, last, 'forwards');
      const chances = reader.chancesAt(reading, 'forwards');
      for (const id of highestOf(chances, last === undefined ? count + BRANCHES : BRANCHES))
        open.push({ ids: [...ids, id], chance: chance * chances[id], before: reading });
    }
  }
  return [...found];
}
