// Weighs what javac says fits a line.
import type { Alternative, AlternativeKind } from '@faultline/builds';
import { letterPairsOf, likenessOf, wordsOf } from '../site/shapes';

/** Of 1,000 one-line fixes in the training data of SStuBs and of the mined fixes, about so many are of each kind. */
const FREQUENCY: Record<AlternativeKind, number> = {
  method: 80,
  variable: 42,
  'argument more': 29,
  class: 18,
  'chained call': 12,
  value: 14,
  helper: 10,
  constant: 10,
  getter: 6,
  'argument fewer': 6,
  field: 2,
};
const TOTAL = Object.values(FREQUENCY).reduce((sum, each) => sum + each);
/** A kind gets its whole frequency only if its candidates weigh much more than this. */
const DOUBT = 2;
/** A name that the failing tests point to makes its whole kind likelier. */
const BOOST_OF_WANTED = 6;
/** Such as `a == a`. */
const POINTLESS = /(?<![\w$.])([\w$]+) *(?:[=!<>]?=|[<>-]|&&|\|\|) *\1 *(?:[);?]|&&|\|\|)/;
const NEAR_LINES = 12;
/** Every object has these, and a fix seldom turns to them. */
const OF_OBJECT = /^(?:wait|notify|notifyAll|hashCode|getClass|toString|intern)$/;
const OPPOSITES =
  'min max,first last,start end,left right,before after,next previous,upper lower,add remove,floor ceil,width height,key value'
    .split(',')
    .map((pair) => pair.split(' '));

export interface TypedCandidate {
  /** The whole new line. */
  text: string;
  kind: AlternativeKind;
  /** Of all fixes that need types. Without clues, a line's shares add up to less than 1. */
  share: number;
}

export interface NameContext {
  lines: string[];
  line: number;
  /** How often the rest of the project uses a name. */
  usesElsewhere?(name: string): number;
  /** Names that the failing tests point to. */
  wanted?: string[];
}

const namesIn = (text: string): string[] => text.match(/[\p{L}_$][\p{L}\p{N}_$]*/gu) ?? [];

function likenessOfNames(a: string, b: string): number {
  const [first, second] = [new Set(wordsOf(a)), new Set(wordsOf(b))];
  const areOpposite = OPPOSITES.some(
    ([x, y]) => (first.has(x) && second.has(y)) || (first.has(y) && second.has(x)),
  );
  const likeness = (likenessOf(first, second) + likenessOf(letterPairsOf(a), letterPairsOf(b))) / 2;
  return Math.min(1, likeness + 0.3 * Number(areOpposite));
}

/** From each name to the nearest line of code that has it. */
function distancesOf({ lines, line }: NameContext): Map<string, number> {
  const distances = new Map<string, number>();
  lines.forEach((text, index) => {
    if (/^\s*(?:\*|\/[/*])/.test(text)) return;
    const distance = Math.abs(index + 1 - line);
    for (const name of namesIn(text))
      distances.set(name, Math.min(distance, distances.get(name) ?? Infinity));
  });
  return distances;
}

/** Best first, each text once. */
export function weighAlternatives(alternatives: Alternative[], context: NameContext): TypedCandidate[] {
  const old = context.lines[context.line - 1];
  const distances = distancesOf(context);
  function weightOf({ oldName, newName, isExact }: Alternative): number {
    const name = newName.slice(newName.lastIndexOf('.') + 1);
    const distance = /^\d$/.test(name) ? NEAR_LINES : distances.get(name);
    return (
      Math.exp(4 * (oldName ? likenessOfNames(oldName, name) : 0)) *
      (distance === undefined ? 1 : 2 + (6 * NEAR_LINES) / (NEAR_LINES + distance)) *
      (1 + Math.log1p(context.usesElsewhere?.(name) ?? 0) / 2) *
      (context.wanted?.includes(name) ? 100 : 1) *
      (OF_OBJECT.test(name) ? 0.1 : 1) *
      (isExact ? 1 : 0.3)
    );
  }
  const byText = new Map<string, { kind: AlternativeKind; weight: number; boost: number }>();
  for (const each of alternatives) {
    const text = old.slice(0, each.from) + each.text + old.slice(each.to);
    if (POINTLESS.test(text) && !POINTLESS.test(old)) continue;
    const weight = weightOf(each);
    const boost = context.wanted?.includes(each.newName) ? BOOST_OF_WANTED : 1;
    if (weight > (byText.get(text)?.weight ?? 0)) byText.set(text, { kind: each.kind, weight, boost });
  }
  const totals = new Map<AlternativeKind, number>();
  for (const { kind, weight } of byText.values()) totals.set(kind, (totals.get(kind) ?? DOUBT) + weight);
  return Array.from(byText, ([text, { kind, weight, boost }]) => ({
    text,
    kind,
    share: ((FREQUENCY[kind] / TOTAL) * weight * boost) / (totals.get(kind) ?? weight),
  })).sort((a, b) => b.share - a.share);
}
