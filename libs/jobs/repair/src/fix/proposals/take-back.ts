import type { Edit } from '@faultline/findings';
import type { Hunk } from '@faultline/locate';
import type { Proposal } from './proposal';

const MAX_LINES_TRIED_ALONE = 20;

const undoing = ({ line, added, removed }: Hunk): Edit => ({ line, remove: added, insert: removed });

/** Where a hunk rewrote lines one for one, each may be the fault alone. */
function linesOf({ line, added, removed }: Hunk): Edit[] {
  if (added !== removed.length || added < 2 || added > MAX_LINES_TRIED_ALONE) return [];
  return removed.map((text, index) => ({ line: line + index, remove: 1, insert: [text] }));
}

/** Ways to take back one hunk of a file's recent changes, the smallest first. `all` are the file's hunks. */
export function proposeTakingBack(hunk: Hunk, all: Hunk[]): Proposal[] {
  const origin = hunk.isUncommitted
    ? 'takes back an uncommitted change'
    : `takes back a change${hunk.commit ? ` of ${hunk.commit.slice(0, 7)}` : ' of this branch'}`;
  const lostImports = all
    .filter((other) => other !== hunk)
    .flatMap(({ line, removed }): Edit[] => {
      const insert = removed.filter((text) => /^\s*import\b/.test(text));
      return insert.length > 0 ? [{ line, remove: 0, insert }] : [];
    });
  const ways: [Edit[], number][] = [
    ...linesOf(hunk).map((edit): [Edit[], number] => [[edit], 0.9]),
    [[undoing(hunk)], 0.5],
    [[undoing(hunk), ...lostImports], 0.3],
  ];
  return ways.map(([edits, chance]) => ({ edits, origin, chance }));
}
