import { diffLines, type Hunk } from '@faultline/git';
import { type JavaParser, lex, splitLines, type Token } from '@faultline/java';
import { scoredLinesOf } from '@faultline/records';

type Unlabelled = 'no change to code' | 'only additions' | 'outside functions' | 'rewritten';

interface LabelledChange {
  buggyLines: number[];
  fixedLines: string[];
}

interface CodeOfLine {
  number: number;
  tokens: string[];
}

const MIN_LIKENESS = 0.4;

/** Lines as their tokens, so that white space and comments cannot make a difference. */
function codeLinesOf(tokens: Token[]): CodeOfLine[] {
  const lines: CodeOfLine[] = [];
  for (const { line, text } of tokens) {
    if (lines.at(-1)?.number !== line) lines.push({ number: line, tokens: [] });
    lines[lines.length - 1].tokens.push(text.startsWith('"""') ? text.replace(/\s+/g, ' ') : text);
  }
  return lines;
}

/** With nothing between tokens, because `> >` and `>>` differ only in white space. */
const joined = (lines: CodeOfLine[]): string => lines.map(({ tokens }) => tokens.join('')).join('');

function likenessOf(a: CodeOfLine, b: CodeOfLine): number {
  const [first, second] = [new Set(a.tokens), new Set(b.tokens)];
  const shared = [...first].filter((token) => second.has(token)).length;
  return shared / (first.size + second.size - shared);
}

function replacementOf(removed: CodeOfLine[], added: CodeOfLine[], index: number): CodeOfLine | undefined {
  if (removed.length === added.length) return added[index];
  const likenesses = added.map((line) => likenessOf(removed[index], line));
  const best = Math.max(MIN_LIKENESS, ...likenesses);
  return added[likenesses.indexOf(best)];
}

/** In a hunk that also changes code, the lines at its ends that were only wrapped differently. */
function withoutRewrapped(removed: CodeOfLine[], added: CodeOfLine[]): CodeOfLine[] {
  if (removed.length < 2 || added.length === 0) return removed;
  const text = joined(added);
  let [from, to] = [0, removed.length];
  while (from < to && text.startsWith(joined(removed.slice(0, from + 1)))) from++;
  const rest = text.slice(joined(removed.slice(0, from)).length);
  while (to > from && rest.endsWith(joined(removed.slice(to - 1)))) to--;
  return removed.slice(from, to);
}

/** The lines of `before`'s functions that a change replaced or removed, or why there are none. */
export function labelChange(before: string, after: string, parser: JavaParser): LabelledChange | Unlabelled {
  const [old, current] = [before, after].map((source) => codeLinesOf(lex(source)));
  if (joined(old) === joined(current)) return 'no change to code';
  const [oldKeys, currentKeys] = [old, current].map((lines) => lines.map(({ tokens }) => tokens.join('')));
  const hunks = diffLines(oldKeys, currentKeys);
  if (!hunks) return 'rewritten';

  const changes = hunks.flatMap((hunk: Hunk) => {
    const [all, added] = [hunk.removed.map((index) => old[index]), hunk.added.map((index) => current[index])];
    if (joined(all) === joined(added)) return [];
    return withoutRewrapped(all, added).map((line) => ({
      line: line.number,
      replacement: replacementOf(all, added, all.indexOf(line)),
    }));
  });
  if (changes.length === 0) return 'only additions';
  const scored = new Set(scoredLinesOf(parser.parseFile(before)).flat());
  const buggy = changes.filter(({ line }) => scored.has(line));
  if (buggy.length === 0) return 'outside functions';
  const text = splitLines(after);
  return {
    buggyLines: buggy.map(({ line }) => line),
    fixedLines: buggy.map(({ replacement }) => (replacement ? text[replacement.number - 1] : '')),
  };
}
