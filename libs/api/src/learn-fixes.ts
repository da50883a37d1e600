import type { DataRecord } from '@faultline/proto';
import { learnRanker, type LearningSummary, packRanker } from '@faultline/repair';
import { loadLanguageModel } from './completer';
import { settingsFor, type SharedOptions } from './options';

export interface LearnFixesOptions extends SharedOptions {
  /** The language model that the ranker will be used with. */
  model?: string;
  onProgress?: (done: number, total: number) => void;
}

/** Learns edits, and how to order candidates, from one-line fixes. `bytes` are what `ranker` names a file of. */
export async function learnFixes(
  records: AsyncIterable<DataRecord>,
  options: LearnFixesOptions = {},
): Promise<{ bytes: Buffer; summary: LearningSummary }> {
  const language = await loadLanguageModel(options.model, settingsFor(options));
  const { ranker, summary } = await learnRanker(records, language, options.onProgress);
  return { bytes: packRanker(ranker), summary };
}
