import { createHash } from 'node:crypto';
import { splitLines } from '@faultline/java';
import type { DataRecord } from '@faultline/proto';

/** White space does not make code different. */
export function digestOf(...parts: string[]): string {
  const hash = createHash('sha1');
  for (const part of parts) hash.update(part.replace(/\s+/g, '')).update('\0');
  return hash.digest().toString('base64', 0, 12);
}

export interface Identity {
  code: string;
  label: string;
  buggyLines: number;
}

export const codeDigestOf = ({ row, file }: DataRecord): string =>
  file
    ? digestOf(file.source)
    : digestOf(row?.contextBefore ?? '', row?.instance ?? '', row?.contextAfter ?? '');

const ENDING_CHARACTERS = 48;

/** Records with one digest have one ending, which costs far less to find. */
export function endingOf({ row, file }: DataRecord): string {
  const text = file?.source ?? row?.instance ?? '';
  for (let reach = 4 * ENDING_CHARACTERS; ; reach *= 4) {
    const ending = text.slice(-reach).replace(/\s+/g, '');
    if (ending.length >= ENDING_CHARACTERS || reach >= text.length)
      return digestOf(ending.slice(-ENDING_CHARACTERS));
  }
}

export function identityOf(record: DataRecord): Identity {
  const { row, file } = record;
  const code = codeDigestOf(record);
  if (!file) return { code, label: String(row?.isBuggy), buggyLines: row?.isBuggy ?? 0 };
  // By rank among the lines that are not blank, so that two layouts of one file agree.
  let rank = 0;
  const ranks = splitLines(file.source).map((line) => (rank += Number(/\S/.test(line))));
  const buggy = [...new Set(file.buggyLines)].map((line) => ranks[line - 1]).sort((a, b) => a - b);
  return { code, label: buggy.join(), buggyLines: buggy.length };
}

/** The indexes of the records that have each piece of code. */
export function groupByCode(
  identities: Identity[],
  indexes: Iterable<number> = identities.keys(),
): number[][] {
  const groups = new Map<string, number[]>();
  for (const index of indexes) {
    const group = groups.get(identities[index].code);
    if (group) group.push(index);
    else groups.set(identities[index].code, [index]);
  }
  return [...groups.values()];
}
