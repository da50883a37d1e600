import { printable } from './text';

const STYLES = {
  bold: '1',
  dim: '2',
  score: '33',
  marked: '1;4;31',
  removed: '31',
  added: '32',
  changed: '7',
};

export type Style = keyof typeof STYLES;

export const painted = (text: string, hasColour: boolean, ...styles: Style[]): string =>
  hasColour ? `\x1b[${styles.map((style) => STYLES[style]).join(';')}m${text}\x1b[0m` : text;

/** A line of source as a terminal shows it. */
export const displayed = (text: string): string => printable(text.replaceAll('\t', '    '));
