import { messageOf } from '@faultline/errors';
import { isGeneratedSource, lex, readSourceFile, type Skipped, splitLines } from '@faultline/java';
import type { RecordScores, ScoringRequest } from '@faultline/models';
import { SourceFile } from '@faultline/proto';
import { bestFirst, type Finding } from './ranking';
import type { Target } from './targets';

export type ScoreFiles = (requests: ScoringRequest[]) => Promise<RecordScores[]>;

export type TargetResult =
  | Skipped
  | { path: string; isGenerated: true }
  | { path: string; findings: Finding[]; ranked: number; suppressed: number; warnings: string[] };

const SUPPRESSION = /faultline:\s*ignore\b/;

/** The comment covers its own line or, where it stands alone, the next. */
function suppressedLines(source: string): Set<number> {
  if (!SUPPRESSION.test(source)) return new Set();
  const tokens = lex(source, true);
  const withCode = new Set(tokens.filter(({ kind }) => kind !== 'comment').map(({ line }) => line));
  const comments = tokens.filter(({ kind, text }) => kind === 'comment' && SUPPRESSION.test(text));
  return new Set(
    comments.map(({ line, text }) => (withCode.has(line) ? line : line + splitLines(text).length)),
  );
}

export function requestFor(source: string, explainLines?: number[]): ScoringRequest {
  return { record: { file: SourceFile.create({ source }) }, explainLines };
}

export async function sourceOf({ source, path }: Target): Promise<string> {
  return source ?? readSourceFile(path);
}

function resultOf(
  { path, lines: only }: Target,
  source: string,
  { lines, warnings }: RecordScores,
  limit: number,
): TargetResult {
  const text = splitLines(source);
  const [wanted, suppressed] = [only && new Set(only), suppressedLines(source)];
  const occurrences = new Map<string, number>();
  const candidates = lines
    .map(({ line, score, percentile, function: name }): Finding => {
      const trimmed = text[line - 1].trim();
      const key = `${name} ${trimmed.replace(/\s+/g, '')}`;
      const occurrence = (occurrences.get(key) ?? 0) + 1;
      occurrences.set(key, occurrence);
      return { path, line, score, percentile, function: name, text: trimmed, occurrence };
    })
    .filter(({ line }) => wanted?.has(line) ?? true);
  const findings = candidates.filter(({ line }) => !suppressed.has(line)).sort(bestFirst);
  return {
    path,
    warnings,
    findings: findings.slice(0, limit),
    ranked: findings.length,
    suppressed: candidates.length - findings.length,
  };
}

/** Reads and scores some files together, and keeps the best `limit` lines of each. */
export async function scoreTargets(
  targets: Target[],
  score: ScoreFiles,
  limit: number,
): Promise<TargetResult[]> {
  const results: TargetResult[] = [];
  const read: [Target, string][] = [];
  for (const target of targets) {
    const { path } = target;
    const source = await sourceOf(target).catch(
      (error: unknown) => void results.push({ path, reason: messageOf(error) }),
    );
    if (source === undefined) continue;
    if (target.skipIfGenerated && isGeneratedSource(source)) results.push({ path, isGenerated: true });
    else read.push([target, source]);
  }
  const scores = await score(read.map(([, source]) => requestFor(source)));
  return [
    ...results,
    ...read.map(([target, source], index) => resultOf(target, source, scores[index], limit)),
  ];
}
