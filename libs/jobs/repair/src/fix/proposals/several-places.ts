import { type Edit, replacingLine } from '@faultline/findings';
import { endOf, lex, type Token } from '@faultline/java';
import { sharedEnds, textsOf } from './line-tokens';
import type { ParsedFile } from './proposal';

const MAX_PLACES = 20;
/** How many unchanged tokens on each side must match too. The whole line comes first. */
const CONTEXTS = [Infinity, 3, 1];

const indentOf = (text: string): string => /^\s*/.exec(text)?.[0] ?? '';

/** The tokens of each line that holds code, with offsets in that line. */
function codeLinesOf({ unit }: ParsedFile): Map<number, Token[]> {
  const lines = new Map<number, Token[]>();
  for (const token of unit.tokens) {
    const own = lines.get(token.line) ?? [];
    own.push({ ...token, start: token.start - unit.text.lastIndexOf('\n', token.start) - 1 });
    lines.set(token.line, own);
  }
  return lines;
}

function replacementsLike(file: ParsedFile, { line, insert: [text] }: Edit): Edit[][] {
  const [old, next] = [textsOf(file.lines[line - 1]), lex(text)];
  const [head, tail] = sharedEnds(
    old,
    next.map((token) => token.text),
  );
  const code = codeLinesOf(file);
  return CONTEXTS.map((context) => {
    const [from, kept] = [Math.max(0, head - context), Math.max(0, tail - context)];
    const [pattern, result] = [old.slice(from, old.length - kept), next.slice(from, next.length - kept)];
    const replacement =
      result.length > 0 ? text.slice(result[0].start, endOf(result[result.length - 1])) : '';
    return [...code].flatMap(([number, tokens]) => {
      const at = tokens.findIndex((_, start) =>
        pattern.every((each, index) => tokens[start + index]?.text === each),
      );
      if (at < 0 || pattern.length === 0) return [];
      const source = file.lines[number - 1];
      const changed =
        source.slice(0, tokens[at].start) +
        replacement +
        source.slice(endOf(tokens[at + pattern.length - 1]));
      return [replacingLine({ line: number, text: number === line ? text : changed })];
    });
  });
}

/** The same edit wherever the line after it, or the line before it, or the lines that it removes, stand again. */
function editsBeside(file: ParsedFile, edit: Edit): Edit[][] {
  const anchors = edit.remove > 0 ? [0] : [0, -1];
  const textAt = (line: number): string =>
    file.lines
      .slice(line - 1, line - 1 + Math.max(1, edit.remove))
      .map((each) => each.trim())
      .join('\n');
  return anchors.map((offset) => {
    const anchor = edit.line + offset;
    if (anchor < 1 || !/\w/.test(textAt(anchor))) return [];
    const indent = indentOf(file.lines[anchor - 1]);
    return file.lines.flatMap((text, index) =>
      textAt(index + 1) === textAt(anchor)
        ? [
            {
              ...edit,
              line: index + 1 - offset,
              insert: edit.insert.map((each) => each.replace(indent, indentOf(text))),
            },
          ]
        : [],
    );
  });
}

/** Sets of edits that each make one edit at its own place and at like places of the file. */
export function atSeveralPlaces(file: ParsedFile, edit: Edit): Edit[][] {
  const sets =
    edit.remove === 1 && edit.insert.length === 1 ? replacementsLike(file, edit) : editsBeside(file, edit);
  const areApart = (edits: Edit[]): boolean =>
    edits.every((each, index) => index === 0 || edits[index - 1].line + edits[index - 1].remove <= each.line);
  return sets.filter((edits) => edits.length > 1 && edits.length <= MAX_PLACES && areApart(edits));
}
