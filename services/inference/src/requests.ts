// What a request may hold, and what it will cost.
import type { Config } from '@faultline/config';
import { InputError } from '@faultline/errors';
import { SourceFile } from '@faultline/proto';
import type { CompleteRequest, MeasureTokensRequest, SuggestRequest } from '@faultline/proto/services';
import type { SuggestionRequest } from '@faultline/repair';
import type { LanguageRequest, PooledRequest } from '@faultline/scoring';

export const MAX_ROWS_PER_REQUEST = 1000;
const MAX_EXPLAINED_LINES = 100;
const MAX_RECORD_CHARACTERS = 4 * 2 ** 20;
const REPLY_BYTES = { base: 2 ** 20, perCharacter: 8, most: 16 * 2 ** 20 };
/** As much work as scoring this many characters. */
const COST = {
  record: 200,
  explainedLine: 8000,
  completedToken: 800,
  measuredCharacter: 1000,
  suggestedLine: 100_000,
};
/** A model that reads one line at a time, with its context, is about this much slower. */
const LINE_BY_LINE = 16;

type Content = PooledRequest['record'];

const charactersOf = ({ row, file }: Content): number =>
  row ? row.contextBefore.length + row.instance.length + row.contextAfter.length : (file?.source.length ?? 0);

function checkSize(what: string, characters: number): void {
  if (characters > MAX_RECORD_CHARACTERS)
    throw new InputError(`${what} has ${characters} characters, and the limit is ${MAX_RECORD_CHARACTERS}`);
}

/** `what` names the record in an error. */
export function checkedRequest(what: string, record: Content, explainLines: number[] = []): PooledRequest {
  const characters = charactersOf(record);
  checkSize(what, characters);
  if (explainLines.length > MAX_EXPLAINED_LINES)
    throw new InputError(`a request explains at most ${MAX_EXPLAINED_LINES} lines`);
  const { base, perCharacter, most } = REPLY_BYTES;
  return {
    // Labels are of no use to a worker, however many there are.
    record: record.file ? { file: SourceFile.create({ source: record.file.source }) } : record,
    explainLines: [...new Set(explainLines)],
    maxReplyBytes: record.file && Math.min(most, base + perCharacter * characters),
  };
}

export function costOf(requests: PooledRequest[], { encoder }: Config): number {
  let cost = 0;
  for (const { record, explainLines = [] } of requests)
    cost += COST.record + charactersOf(record) + COST.explainedLine * explainLines.length;
  return encoder === 'lines' ? cost : LINE_BY_LINE * cost;
}

export interface SuggestingRequest {
  suggest: SuggestionRequest;
  /** Suggestions that would take more together are refused before they are made. */
  maxReplyBytes: number;
}

export interface LanguageTask {
  request: LanguageRequest | SuggestingRequest;
  cost: number;
}

export function completionTask({ model, ...complete }: CompleteRequest): LanguageTask {
  // The model has the defaults and limits. These only choose a lane.
  const { prefix, suffix, continues, tokens = suffix && !continues ? 8 : 1, top = 5 } = complete;
  const characters = prefix.length + suffix.length;
  checkSize('the source', characters);
  return { request: { complete }, cost: COST.record + characters + COST.completedToken * tokens * top };
}

export function suggestingTask({ source, line, top }: SuggestRequest): LanguageTask {
  checkSize('the source', source.length);
  return {
    request: { suggest: { source, line, top }, maxReplyBytes: REPLY_BYTES.most },
    cost: COST.record + source.length + COST.suggestedLine,
  };
}

export function measuringTask({ record, share }: MeasureTokensRequest): LanguageTask {
  if (!record?.row && !record?.file) throw new InputError('the request holds neither a row nor a file');
  if (!(share >= 0 && share <= 1)) throw new InputError(`share must be from 0 to 1, not ${share}`);
  return {
    request: { measure: checkedRequest('the record', record).record, share },
    cost: COST.record + charactersOf(record) * (1 + COST.measuredCharacter * share),
  };
}
