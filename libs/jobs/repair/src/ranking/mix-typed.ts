import type { Alternative } from '@faultline/builds';
import { lex } from '@faultline/java';
import { type NameContext, weighAlternatives } from '../candidates/typed-lines';
import type { Suggestion } from '../suggestion';

/** About this share of the one-line fixes in the training data are of the kinds that javac offers. */
const TYPED_SHARE = 0.25;

const keyOf = (line: string): string =>
  lex(line)
    .map(({ text }) => text)
    .join('\0');

/** The ranker's suggestions and javac's in one list, best first. One that both make gets both scores. */
export function mixTyped(
  ranked: Suggestion[],
  alternatives: Alternative[],
  context: NameContext,
): Suggestion[] {
  const mixed = new Map(
    ranked.map((each) => [keyOf(each.text), { ...each, score: (1 - TYPED_SHARE) * each.score }]),
  );
  for (const { text, share } of weighAlternatives(alternatives, context)) {
    const key = keyOf(text);
    const known = mixed.get(key) ?? { text, score: 0, origin: 'javac' };
    mixed.set(key, { ...known, score: known.score + TYPED_SHARE * share });
  }
  return [...mixed.values()]
    .sort((a, b) => b.score - a.score)
    .map((each) => ({ ...each, score: Number(each.score.toPrecision(4)) }));
}
