import type { Skipped } from '@faultline/java';
import type { TargetResult } from './score-targets';
import type { Selection } from './targets';

export interface Finding {
  path: string;
  line: number;
  score: number;
  percentile: number;
  function: string;
  text: string;
  /** Counts, from 1, the lines of the file with this function name and text. */
  occurrence: number;
}

export interface ScanSummary {
  files: number;
  lines: number;
  suppressed: number;
  left_out: Selection['leftOut'];
}

export function bestFirst(a: Finding, b: Finding): number {
  return b.score - a.score || (a.path < b.path ? -1 : Number(a.path > b.path)) || a.line - b.line;
}

/** Gathers the files' results, and holds no more findings than it must. */
export class Ranking {
  readonly summary: ScanSummary;
  readonly skipped: Skipped[];
  readonly warnings: { path: string; message: string }[] = [];
  /** Each file that has a ranked line, with its highest score. */
  readonly peaks = new Map<string, number>();
  private kept: Finding[] = [];

  constructor(
    { skipped, leftOut }: Selection,
    private readonly limit: number,
  ) {
    this.skipped = [...skipped];
    this.summary = { files: 0, lines: 0, suppressed: 0, left_out: { ...leftOut } };
  }

  add(result: TargetResult): void {
    const { path } = result;
    if ('reason' in result) return void this.skipped.push(result);
    if ('isGenerated' in result) return void this.summary.left_out.generated++;
    this.summary.files++;
    this.summary.lines += result.ranked;
    this.summary.suppressed += result.suppressed;
    for (const message of result.warnings) this.warnings.push({ path, message });
    if (result.findings.length > 0) this.peaks.set(path, result.findings[0].score);
    for (const finding of result.findings) this.kept.push(finding);
    if (this.kept.length > 4 * this.limit) this.kept = this.findings();
  }

  findings(): Finding[] {
    return this.kept.sort(bestFirst).slice(0, this.limit);
  }
}
