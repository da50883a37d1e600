// Code from elsewhere, in the names of the place that it is taken to.
import type { TokenSpan } from '@faultline/java';
import { mentions } from './imports';
import type { Source } from './source';
import type { Spot } from './spot';
import { methodsOf } from './subjects';

const MAX_CHOICES = 3;

export type Renames = Map<string, string>;

export interface Transplant {
  textAt: (at: number) => string;
  /** Its variables, by their new names. */
  names: string[];
  /** Whether a variable was chosen by its type alone. */
  isGuessed: boolean;
}

function callsAreKnown(spot: Spot, donor: Source, span: TokenSpan): boolean {
  const needsInstance = (name: string): boolean =>
    methodsOf(spot.source)
      .get(name)
      ?.every(({ isStatic }) => !isStatic) ?? false;
  const isCallable = (name: string): boolean =>
    spot.source.methodNames.has(name) && !(spot.function.isStatic && needsInstance(name));
  const isMissing = (at: number): boolean =>
    (donor.isBareCall(at) && !isCallable(donor.texts[at])) ||
    (donor.texts[at] === 'this' && spot.function.isStatic) ||
    donor.texts[at].includes('\n');
  return donor.tokensIn(span, isMissing).length === 0;
}

/**
 * The ways to fit a piece to the spot: with its own names or the given ones, and with one variable exchanged for
 * another of its type that the spot's statement uses.
 */
export function transplantsOf(
  spot: Spot,
  donor: Source,
  span: TokenSpan,
  given: Renames = new Map(),
): Transplant[] {
  const free = new Map<string, string | undefined>();
  const unfit: string[] = [];
  for (const at of donor.tokensIn(span, (each) => donor.isVariable(each))) {
    const [name, declared] = [donor.texts[at], donor.declarationOf(at)];
    if (free.has(name)) continue;
    const isOwn = declared && declared.at >= span.from && declared.at < span.to;
    if (isOwn && spot.variables.has(name)) return [];
    if (isOwn) continue;
    const [here, type] = [spot.variables.get(name), declared?.type?.simpleName];
    free.set(name, type);
    const isInherited = !declared && mentions(spot.source, name) && !spot.function.isStatic;
    const fits = here ? !type || !here.type || here.type.simpleName === type : isInherited;
    if (!fits && !given.has(name) && unfit.push(name) > 1) return [];
  }
  if (!callsAreKnown(spot, donor, span)) return [];
  const made = (renames: Renames, isGuessed: boolean): Transplant => ({
    textAt: (at) => (donor.isVariable(at) && renames.get(donor.texts[at])) || donor.texts[at],
    names: [...free.keys()].map((name) => renames.get(name) ?? name),
    isGuessed,
  });
  const plain = made(given, false);
  const exchanged = unfit.length > 0 ? unfit : free.size === 1 && given.size === 0 ? [...free.keys()] : [];
  const guesses = exchanged.flatMap((name) =>
    [...spot.used]
      .filter((each) => free.get(name) && spot.variables.get(each)?.type?.simpleName === free.get(name))
      .filter((each) => !plain.names.includes(each) && !/^[A-Z]/.test(name + each[0]) && !/^[A-Z]/.test(each))
      .slice(0, MAX_CHOICES)
      .map((each) => made(new Map([...given, [name, each]]), true)),
  );
  return unfit.length > 0 ? guesses : [plain, ...guesses];
}

/** The tokens with every variable made the same, so that code that differs only in those has one shape. */
export const shapeOf = (source: Source, { from, to }: TokenSpan): string[] =>
  source.texts.slice(from, to).map((text, index) => (source.isVariable(from + index) ? '$' : text));

/** What the variables of a donor are called here, for as long as the two pieces run alike. */
export function renamesBetween(donor: Source, theirs: TokenSpan, spot: Spot, ours: TokenSpan): Renames {
  const renames: Renames = new Map();
  const [left, right] = [shapeOf(donor, theirs), shapeOf(spot.source, ours)];
  for (let index = 0; index < left.length && left[index] === right[index]; index++) {
    const [name, ownName] = [donor.texts[theirs.from + index], spot.source.texts[ours.from + index]];
    if (left[index] === '$' && !renames.has(name) && spot.variables.has(ownName)) renames.set(name, ownName);
  }
  return renames;
}
