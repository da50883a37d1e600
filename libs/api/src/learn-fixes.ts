import type { DataRecord } from '@faultline/proto';
import { learnRanker, type LearningSummary, packRanker } from '@faultline/repair';
import type { SharedOptions } from './options';
import { inWorkspace } from './session/workspace';

export interface LearnFixesOptions extends SharedOptions {
  /** The language model that the ranker will be used with. */
  model?: string;
  onProgress?: (done: number, total: number) => void;
}

/** Learns edits, and how to order candidates, from one-line fixes. `bytes` are what `ranker` names a file of. */
export function learnFixes(
  records: AsyncIterable<DataRecord>,
  options: LearnFixesOptions = {},
): Promise<{ bytes: Buffer; summary: LearningSummary }> {
  return inWorkspace(options, async (workspace) => {
    const language = await workspace.languageModel(options.model);
    const { ranker, summary } = await learnRanker(records, language, options.onProgress);
    return { bytes: packRanker(ranker), summary };
  });
}
