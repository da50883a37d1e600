const UNTELLING = new Set([
  'test',
  'tests',
  'get',
  'set',
  'the',
  'and',
  'for',
  'with',
  'should',
  'when',
  'new',
  'return',
  'final',
  'this',
  'assert',
  'java',
]);

const stemOf = (word: string): string => (word.length > 4 ? word.replace(/(ing|ed|es|s|e)$/, '') : word);

/** By stem: `parsesHTMLTags` gives `parses` for `pars`, and `html` and `tags`. */
export type Words = Map<string, string>;

export function wordsOf(text: string): Words {
  const words = (text.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu) ?? []).map((word) => word.toLowerCase());
  return new Map(
    words.filter((word) => word.length > 2 && !UNTELLING.has(word)).map((word) => [stemOf(word), word]),
  );
}

/** Weighs shared words by how rare they are among some texts. */
export class Vocabulary {
  private readonly counts = new Map<string, number>();

  constructor(private readonly texts: Words[]) {
    for (const words of texts)
      for (const word of words.keys()) this.counts.set(word, (this.counts.get(word) ?? 0) + 1);
  }

  /** Each shared word adds from 0, if every text has it, to nearly 1, if only one has. */
  overlap(shared: string[]): number {
    const all = this.texts.length + 1;
    return shared.reduce(
      (sum, word) => sum + Math.log(all / (this.counts.get(word) ?? all)) / Math.log(all + 1),
      0,
    );
  }
}

/** Their stems. */
export const sharedBy = (a: Words, b: Words): string[] => [...a.keys()].filter((stem) => b.has(stem));
