import { looksLikeType, tokenKindOf } from '@faultline/java';

/** A method, a type, a variable or constant, a string or char, and a number. Any other token is its own shape. */
export const Shape = { method: '#m', type: '#T', variable: '#v', string: '#s', number: '#n' } as const;

export function shapeOf(text: string, next?: string): string {
  const kind = tokenKindOf(text);
  if (kind === 'string' || kind === 'number') return Shape[kind];
  if (kind !== 'identifier') return text;
  if (looksLikeType(text)) return Shape.type;
  return next !== '(' ? Shape.variable : /^[A-Z]/.test(text) ? Shape.type : Shape.method;
}

export const shapesOf = (tokens: string[], next?: string): string[] =>
  tokens.map((text, at) => shapeOf(text, tokens[at + 1] ?? next));

/** The words and signs of a name or a literal. They add up to it. */
export const partsOf = (text: string): string[] =>
  text.match(/\\.|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^]/gu) ?? [];

export const wordsOf = (text: string): string[] =>
  partsOf(text)
    .filter((part) => /^[a-z\d]/i.test(part))
    .map((part) => part.toLowerCase());

/** Dice's coefficient, from 0 to 1. */
export function likenessOf<Item>(a: ReadonlySet<Item>, b: ReadonlySet<Item>): number {
  let shared = 0;
  for (const item of a) shared += Number(b.has(item));
  return (2 * shared) / Math.max(1, a.size + b.size);
}

export function letterPairsOf(text: string): Set<string> {
  const marked = `^${text.slice(0, 200).toLowerCase()}$`;
  return new Set(Array.from({ length: marked.length - 1 }, (_, at) => marked.slice(at, at + 2)));
}

/** The `count` items that rank highest. Ties keep their order. */
export function bestOf<Item>(items: Iterable<Item>, count: number, rankOf: (item: Item) => number): Item[] {
  return Array.from(items, (item) => ({ item, rank: rankOf(item) }))
    .sort((a, b) => b.rank - a.rank)
    .slice(0, count)
    .map(({ item }) => item);
}

export function remembered<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}
