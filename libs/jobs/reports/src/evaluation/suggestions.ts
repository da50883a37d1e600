import { count, tableText } from '../text';

/** How good the lines of one source are as fixes. Shares run from 0 to 1. */
export interface FixFigures {
  /** By k: the share of records whose fix is among the first k lines, token for token. */
  exact_match: Record<string, number>;
  /** Of the first line against the fix, as CodeBLEU is. From 0 to 100. */
  bleu: number;
  codebleu: {
    score: number;
    ngram: number;
    weighted_ngram: number;
    syntax: number;
    data_flow: number | null;
  };
  /** The share of the lines tried that add no compiler error. Null if none was tried. */
  compiles: number | null;
  /** By k. Null if no check ran. */
  pass_at: Record<string, number> | null;
}

export type LeftOut = 'rows' | 'not_one_line' | 'no_fix' | 'same_tokens';

/** How much of a costly measurement was made. */
export interface Coverage {
  /** Of each record, this many of the first suggestions are tried. */
  top: number;
  records: number;
  suggestions: number;
  /** Records on which it could not be made. Each has had a warning. */
  failed: number;
  /** Why there is no figure, if there is none. */
  not_measured: string | null;
}

export interface SuggestionEvaluation {
  kind: 'suggestions';
  model: string;
  /** All that were read. */
  records: number;
  /** Those that were judged. */
  fixes: number;
  left_out: Record<LeftOut | 'over_limit', number>;
  /** Of `fixes`. They count as misses. */
  without_suggestions: number;
  suggestions: FixFigures;
  unchanged: FixFigures;
  bleu_signature: string;
  compile: Coverage;
  checks: Coverage;
}

const REASONS: Record<LeftOut | 'over_limit', string> = {
  rows: 'in the rows format',
  not_one_line: 'without exactly one buggy line',
  no_fix: 'without fixed_lines',
  same_tokens: 'whose fix changes no token',
  over_limit: 'over the limit',
};

export function leftOutText(leftOut: Partial<SuggestionEvaluation['left_out']>): string {
  return Object.entries(REASONS)
    .map(([reason, words]) => ({ number: leftOut[reason as LeftOut] ?? 0, words }))
    .filter(({ number }) => number > 0)
    .map(({ number, words }) => `${number.toLocaleString('en')} ${words}`)
    .join(', ');
}

function figureRows({ suggestions, unchanged }: SuggestionEvaluation): string[][] {
  const row = (
    title: string,
    of: (figures: FixFigures) => number | null | undefined,
    digits = 3,
  ): string[] => [title, ...[suggestions, unchanged].map((figures) => of(figures)?.toFixed(digits) ?? '-')];
  return [
    ...Object.keys(suggestions.exact_match).map((k) => row(`exact match at ${k}`, (of) => of.exact_match[k])),
    ...Object.keys(suggestions.pass_at ?? {}).map((k) => row(`pass@${k}`, (of) => of.pass_at?.[k])),
    row('compiles', (of) => of.compiles),
    row('BLEU', (of) => of.bleu, 1),
    row('CodeBLEU', (of) => of.codebleu.score),
    row('  n-gram', (of) => of.codebleu.ngram),
    row('  weighted n-gram', (of) => of.codebleu.weighted_ngram),
    row('  syntax', (of) => of.codebleu.syntax),
    row('  data flow', (of) => of.codebleu.data_flow),
  ];
}

function coverageText(title: string, meaning: string, coverage: Coverage): string {
  const { top, records, suggestions, failed, not_measured: reason } = coverage;
  if (reason) return `${title}: not measured: ${reason}`;
  const rest = failed > 0 ? ` ${count(failed, 'more record')} could not be tried.` : '';
  return `${title}: ${count(suggestions, 'suggestion')}, up to ${top} each of ${count(records, 'record')}. ${meaning}${rest}`;
}

export function suggestionEvaluationText(result: SuggestionEvaluation): string {
  const { model, fixes, records, without_suggestions: unanswered } = result;
  return [
    `Suggestions of ${model} for ${fixes.toLocaleString('en')} of ${count(records, 'record')}`,
    ...(fixes < records ? [`Left out: ${leftOutText(result.left_out)}`] : []),
    ...(unanswered > 0 ? [`No suggestion, and so a miss: ${count(unanswered, 'record')}`] : []),
    '',
    tableText({ head: ['', 'suggestions', 'unchanged line'], rows: figureRows(result) }),
    '',
    coverageText('pass@k', 'They are ranked, and so no independent samples.', result.checks),
    coverageText('compiles', 'It means no new error, without a class path.', result.compile),
    `BLEU: ${result.bleu_signature}`,
    'BLEU and CodeBLEU judge the first suggestion, and by likeness alone: the unchanged line fixes nothing.',
  ].join('\n');
}
