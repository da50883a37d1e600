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

/** `parsesHTMLTags` gives `pars`, `html` and `tags`. */
export function wordsOf(text: string): Set<string> {
  const words = (text.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu) ?? []).map((word) => word.toLowerCase());
  return new Set(words.filter((word) => word.length > 2 && !UNTELLING.has(word)).map(stemOf));
}

/** Weighs shared words by how rare they are among some texts. */
export class Vocabulary {
  private readonly counts = new Map<string, number>();

  constructor(private readonly texts: Set<string>[]) {
    for (const words of texts)
      for (const word of words) this.counts.set(word, (this.counts.get(word) ?? 0) + 1);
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

export const sharedBy = (a: Set<string>, b: Set<string>): string[] => [...a].filter((word) => b.has(word));
