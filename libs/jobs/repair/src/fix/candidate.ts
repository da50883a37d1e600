import type { Edit } from '@faultline/findings';
import { textsOf } from './proposals/line-tokens';
import type { ParsedFile, Proposal } from './proposals/proposal';

/** A proposal, or several joined, on its way to being tried. */
export interface Candidate extends Omit<Proposal, 'edits'> {
  parts: { file: ParsedFile; edits: Edit[] }[];
}

export const candidateOf = (file: ParsedFile, { edits, ...rest }: Proposal): Candidate => ({
  ...rest,
  parts: [{ file, edits }],
});

/** The same for edits that differ only in layout and comments. */
export const keyOfEdits = (edits: Edit[]): string =>
  JSON.stringify(
    edits.map(({ line, remove, insert }) => [line, remove, textsOf(insert.join('\n')).join(' ')]).sort(),
  );

export const keyOf = ({ parts }: Candidate): string =>
  JSON.stringify(parts.map(({ file, edits }) => [file.path, keyOfEdits(edits)]).sort());

const touches = (a: Edit, b: Edit): boolean =>
  a.line < b.line + Math.max(1, b.remove) && b.line < a.line + Math.max(1, a.remove);

/** Undefined if they change the same lines. */
export function joined(a: Candidate, b: Candidate, chance: number): Candidate | undefined {
  const parts = a.parts.map(({ file, edits }) => ({ file, edits: [...edits] }));
  for (const { file, edits } of b.parts) {
    const own = parts.find((part) => part.file.path === file.path);
    if (own?.edits.some((edit) => edits.some((other) => touches(edit, other)))) return undefined;
    if (own) own.edits.push(...edits);
    else parts.push({ file, edits });
  }
  return {
    parts,
    origin: a.origin === b.origin ? a.origin : `${a.origin}, and ${b.origin}`,
    chance,
    deletes: a.deletes || b.deletes,
  };
}
