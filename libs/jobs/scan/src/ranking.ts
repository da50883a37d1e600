import type { Skipped } from '@faultline/java';
import type { FileTotal, ScanResult, ScanSummary } from '@faultline/reports';
import type { Selection } from './files/targets';
import {
  bestFirst,
  type Ranked,
  type RankedFile,
  type RankedFunction,
  type RankedLine,
} from './priority/ranked-file';
import { rounded } from './priority/weights';

/** Keeps the best few of many, without holding them all. */
class Best<Item extends Ranked> {
  private items: Item[] = [];
  private least = -Infinity;

  constructor(private readonly limit: number) {}

  add(items: Item[]): void {
    for (const item of items) if (item.priority >= this.least) this.items.push(item);
    if (this.items.length <= 4 * this.limit) return;
    this.items = this.list();
    this.least = this.items.at(-1)?.priority ?? Infinity;
  }

  list(): Item[] {
    return this.items.sort(bestFirst).slice(0, this.limit);
  }
}

export interface RankingLimits {
  top: number;
  /** A line that scores above it is kept, wherever it ranks. */
  gate: number;
  /** How many of the files with the best lines to keep. */
  files: number;
}

/** Gathers the files of a scan, in any order. */
export class Ranking {
  readonly summary: ScanSummary;
  readonly skipped: Skipped[];
  readonly warnings: ScanResult['warnings'];
  readonly history: ScanResult['history'] = [];
  readonly totals: FileTotal[] = [];
  readonly priorities: number[] = [];
  readonly functions: Best<RankedFunction>;
  /** The best line of each file. */
  readonly peaks: Best<RankedLine>;
  private readonly best: Best<RankedLine>;
  private readonly overGate: RankedLine[] = [];

  constructor(
    { skipped, warnings, leftOut }: Selection,
    private readonly limits: RankingLimits,
  ) {
    [this.skipped, this.warnings] = [[...skipped], [...warnings]];
    this.summary = { files: 0, lines: 0, functions: 0, suppressed: 0, left_out: { ...leftOut } };
    this.best = new Best(limits.top);
    this.functions = new Best(limits.top);
    this.peaks = new Best(limits.files);
  }

  add({ target: { path }, facts, lines, functions, suppressed }: RankedFile): void {
    this.summary.files++;
    this.summary.lines += lines.length;
    this.summary.functions += functions.length;
    this.summary.suppressed += suppressed;
    for (const message of facts.analysis.warnings) this.warnings.push({ path, message });
    if (lines.length === 0) return;
    this.best.add(lines);
    this.functions.add(functions);
    for (const line of lines) {
      this.priorities.push(line.priority);
      if (line.scored.score > this.limits.gate) this.overGate.push(line);
    }
    const peak = lines.reduce((a, b) => (b.priority > a.priority ? b : a));
    this.peaks.add([peak]);
    this.totals.push({
      path,
      lines: lines.length,
      priority: rounded(functions.reduce((sum, { priority }) => sum + priority, 0)),
      best: { line: peak.line, priority: peak.priority, function: peak.scored.function },
    });
  }

  lines(): RankedLine[] {
    return [...new Set([...this.best.list(), ...this.overGate])].sort(bestFirst);
  }
}
