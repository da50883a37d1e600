// An `else` that is missing, or one too many.
import { endOf } from '@faultline/java';
import { checksAt } from './spot/checks';
import { habitsOf } from './spot/habits';
import { replacing } from './spot/rewrite';
import { branchesOf, neighbourOf } from './spot/source';
import { type Draft, isElseIf, type Spot, withImports } from './spot/spot';

export function draftBranches(spot: Spot): Draft[] {
  const { source, statement } = spot;
  const { from, kind, block } = statement;
  const { text, tokens } = source.unit;
  const newLine = `\n${source.indentOf(statement.firstLine)}`;
  const drafts: Draft[] = [];
  const previous = neighbourOf(statement, -1);
  const follows = kind === 'if' && previous?.kind === 'if' && branchesOf(previous).length === 1;
  if (follows && !text.slice(previous.end, statement.start).trim()) {
    const gap = source.texts[from - 1] === '}' && !habitsOf(source).bracesOnOwnLine ? ' ' : newLine;
    const joined = `${source.texts[from - 1]}${gap}else if`;
    drafts.push({
      origin: 'added else',
      traits: ['addElse'],
      edits: () => [replacing(source, { from: from - 1, to: from + 1 }, joined)],
    });
  }
  if (isElseIf(spot) && !text.slice(endOf(tokens[from - 2]), tokens[from - 1].start).trim()) {
    const parted = `${source.texts[from - 2]}${newLine}if`;
    drafts.push({
      origin: 'deleted else',
      traits: ['dropElse'],
      edits: () => [replacing(source, { from: from - 2, to: from + 1 }, parted)],
    });
  }
  if (block?.children[0] !== statement || source.texts[block.from - 1] !== 'else') return drafts;
  const word = { from: block.from - 1, to: block.from };
  return [
    ...drafts,
    ...checksAt(spot)
      .filter(({ subject }) => subject?.use !== 'assigned')
      .map((check): Draft => ({
        origin: 'added condition',
        traits: ['narrowElse', ...check.traits],
        edits: () =>
          withImports(spot, replacing(source, word, `else ${habitsOf(source).opening}${check.holds})`)),
      })),
  ];
}
