import type { ReadRecord } from '@faultline/datasets';
import { InputError } from '@faultline/errors';
import { splitLines } from '@faultline/java';
import { Random } from '@faultline/random';
import { count, type LeftOut, leftOutText, type SuggestionEvaluation } from '@faultline/reports';
import { isSameCode } from './exact-match';

/** A record, and the data file that it is from. */
export type FiledRecord = ReadRecord & { dataPath: string };

/** A line, and what really replaced it. */
export interface KnownFix extends Pick<FiledRecord, 'dataPath' | 'fields'> {
  /** Such as "test.jsonl, line 7". */
  origin: string;
  path: string;
  source: string;
  line: number;
  before: string;
  after: string;
}

export interface ChosenFixes {
  fixes: KnownFix[];
  records: number;
  leftOut: SuggestionEvaluation['left_out'];
}

function fixOf({ record: { file, origin }, dataPath, fields }: FiledRecord): KnownFix | LeftOut {
  if (!file) return 'rows';
  const { path, source, buggyLines, fixedLines } = file;
  if (buggyLines.length !== 1) return 'not_one_line';
  if (fixedLines.length === 0) return 'no_fix';
  const [[line], [after]] = [buggyLines, fixedLines];
  const before = splitLines(source)[line - 1];
  return isSameCode(before, after)
    ? 'same_tokens'
    : { origin, dataPath, fields, path, source, line, before, after };
}

/** The records in which one line changed, or the same sample of `limit` of them every time, in their order. */
export async function chooseFixes(
  records: AsyncIterable<FiledRecord> | Iterable<FiledRecord>,
  limit = Infinity,
): Promise<ChosenFixes> {
  const leftOut = { rows: 0, not_one_line: 0, no_fix: 0, same_tokens: 0, over_limit: 0 };
  const random = new Random('fixes to judge');
  const sample: { fix: KnownFix; position: number }[] = [];
  let position = 0;
  for await (const record of records) {
    position++;
    const fix = fixOf(record);
    if (typeof fix === 'string') leftOut[fix]++;
    else if (sample.length < limit) sample.push({ fix, position });
    else {
      // Reservoir sampling: no more than `limit` sources are in memory.
      const slot = random.below(limit + ++leftOut.over_limit);
      if (slot < limit) sample[slot] = { fix, position };
    }
  }
  if (sample.length === 0) {
    const found = position > 0 ? `${count(position, 'record')}: ${leftOutText(leftOut)}` : 'no records';
    throw new InputError(
      `suggestions are judged on files with one of buggy_lines and its fixed_lines, but the data has ${found}`,
    );
  }
  const fixes = sample.sort((a, b) => a.position - b.position).map(({ fix }) => fix);
  return { fixes, records: position, leftOut };
}
