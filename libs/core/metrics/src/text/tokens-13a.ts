import { wordsOf } from './ngrams';

/** In this order, so that `&amp;lt;` ends as `<`. */
const MARKUP: [written: string, meant: string][] = [
  ['<skipped>', ''],
  ['-\n', ''],
  ['\n', ' '],
  ['&quot;', '"'],
  ['&amp;', '&'],
  ['&lt;', '<'],
  ['&gt;', '>'],
];

/** ASCII's punctuation, but for the apostrophe and the three marks that numbers use. */
const SYMBOL = /[!"#$%&()*+/:;<=>?@[\\\]^_`{|}~]/g;

/** The tokens of mteval-v13a, the standard for BLEU. A point or comma stays only between digits. */
export function tokens13a(text: string): string[] {
  const plain = MARKUP.reduce((rest, [written, meant]) => rest.replaceAll(written, meant), text);
  return wordsOf(
    ` ${plain} `
      .replace(SYMBOL, ' $& ')
      .replace(/(\D)([.,])/g, '$1 $2 ')
      .replace(/([.,])(\D)/g, ' $1 $2')
      .replace(/(?<=\d)-/g, ' - '),
  );
}
