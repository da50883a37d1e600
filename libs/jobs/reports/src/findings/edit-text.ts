import { diffWordsWithSpace } from 'diff';
import { displayed, painted } from '../paint';

/** The lines that go and the lines that come, with the words that differ picked out. */
export function editText(removed: string[], inserted: string[], hasColour: boolean): string[] {
  const sides = [removed, inserted].map((lines) => lines.map(displayed));
  const indent = Math.min(...sides.flat().map((line) => Math.max(0, line.search(/\S/))));
  const [before, after] = sides.map((lines) => lines.map((line) => line.slice(indent)).join('\n'));
  const parts = diffWordsWithSpace(before, after);
  function sideOf(side: 'removed' | 'added', sign: string): string[] {
    const code = parts
      .filter((part) => part[side] || !(part.added || part.removed))
      .map((part) =>
        part.value.replace(/[^\n]+/g, (piece) =>
          part[side] ? painted(piece, hasColour, side, 'changed') : painted(piece, hasColour, side),
        ),
      );
    return code
      .join('')
      .split('\n')
      .map((line) => `  ${painted(`${sign} `, hasColour, side)}${line}`);
  }
  return [
    ...(removed.length > 0 ? sideOf('removed', '-') : []),
    ...(inserted.length > 0 ? sideOf('added', '+') : []),
  ];
}
