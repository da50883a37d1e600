import { InputError } from '@faultline/errors';
import type { SplitCounts } from '@faultline/records';
import type { ParsedRecord } from './record-work';
import type { SpooledSplit } from './spooled-split';

/** Keeps a split's outlines and counts its labels. Refuses one that nothing could be learned from or measured on. */
export async function validateSplit(
  split: SpooledSplit,
  parsed: AsyncIterable<ParsedRecord>,
  needsBothClasses: boolean,
  warnings: string[],
): Promise<SplitCounts> {
  const { name, received, size: records, removed } = split;
  if (records === 0)
    throw new InputError(`the ${name} split is empty${received > 0 ? ' after cleaning' : ''}`);
  let [labelledLines, buggyLines, unscored, firstUnscored] = [0, 0, 0, ''];
  for await (const counts of parsed) {
    split.addOutline(counts.outline);
    labelledLines += counts.labelledLines;
    buggyLines += counts.buggyLines;
    unscored += counts.unscoredBuggyLines;
    if (counts.unscoredBuggyLines > 0) firstUnscored ||= counts.origin;
  }
  if (unscored > 0) {
    warnings.push(
      `${name} split: ${unscored} buggy lines are not code inside a function, and do not count (first: ${firstUnscored})`,
    );
  }
  if (needsBothClasses && (buggyLines === 0 || buggyLines === labelledLines)) {
    const sampled = records < received ? ` among the ${records} records kept of ${received}` : '';
    throw new InputError(
      `the ${name} split has only one class${sampled}: all ${labelledLines} labelled lines are ${buggyLines === 0 ? 'clean' : 'buggy'}`,
    );
  }
  return { received, records, labelledLines, buggyLines, removed };
}
