import type { Finding, FunctionFinding } from '@faultline/reports';
import type { Target } from '../files/targets';
import type { ScoredFunction, ScoredLine } from '../scores/analysis';
import { reasonsOfFunction, reasonsOfLine } from './reasons';
import { type FileFacts, fileSignalsOf, functionSignalsOf, lineSignalsOf, type Signals } from './signals';
import { liftOf, priorityOf, rounded, type Weights } from './weights';

const LINES_PER_FUNCTION = 3;

export interface Ranked {
  file: RankedFile;
  line: number;
  priority: number;
}

export interface RankedLine extends Ranked {
  fn: ScoredFunction;
  scored: ScoredLine;
}

export interface RankedFunction extends Ranked {
  fn: ScoredFunction;
  /** Best first. */
  lines: RankedLine[];
}

export function bestFirst(a: Ranked, b: Ranked): number {
  const [first, second] = [a.file.target.path, b.file.target.path];
  return b.priority - a.priority || (first < second ? -1 : Number(first > second)) || a.line - b.line;
}

/** One file's lines and functions with their priorities. Words are found only for those that are shown. */
export class RankedFile {
  /** Those that the scan asked for, less the suppressed ones. */
  readonly lines: RankedLine[] = [];
  readonly functions: RankedFunction[] = [];
  /** Whether asked for or not. */
  readonly allLines: RankedLine[] = [];
  readonly suppressed: number = 0;
  private readonly ofFile: Signals;
  private ofFunction?: { fn: ScoredFunction; signals: Signals };
  private occurrences?: Map<RankedLine | ScoredFunction, number>;

  /** Without weights, a line's priority is its score. */
  constructor(
    readonly target: Target,
    readonly facts: FileFacts,
    private readonly weights?: Weights,
  ) {
    const [wanted, suppressed] = [target.lines && new Set(target.lines), new Set(facts.analysis.suppressed)];
    this.ofFile = weights ? fileSignalsOf(facts) : {};
    for (const fn of facts.analysis.functions) {
      const shared = weights
        ? liftOf(weights, this.ofFile) + liftOf(weights, functionSignalsOf(facts, fn))
        : 0;
      const lines: RankedLine[] = [];
      for (const scored of fn.lines) {
        const priority = weights
          ? priorityOf(weights, shared + liftOf(weights, lineSignalsOf(facts, scored)))
          : scored.score;
        const ranked = { file: this, line: scored.line, priority, fn, scored };
        this.allLines.push(ranked);
        if (wanted?.has(scored.line) === false) continue;
        if (suppressed.has(scored.line)) this.suppressed++;
        else lines.push(ranked);
      }
      if (lines.length === 0) continue;
      for (const line of lines) this.lines.push(line);
      const priority = rounded(lines.reduce((sum, line) => sum + line.priority, 0));
      this.functions.push({ file: this, line: fn.line, priority, fn, lines: lines.sort(bestFirst) });
    }
  }

  /** Worked out again, since keeping them for every line would cost more. */
  signalsOf({ fn, scored }: RankedLine): Signals {
    if (this.ofFunction?.fn !== fn) this.ofFunction = { fn, signals: functionSignalsOf(this.facts, fn) };
    return { ...this.ofFile, ...this.ofFunction.signals, ...lineSignalsOf(this.facts, scored) };
  }

  findingOf(ranked: RankedLine): Finding {
    const { line, priority, fn, scored } = ranked;
    const { weights, facts } = this;
    return {
      path: this.target.path,
      line,
      score: scored.score,
      percentile: scored.percentile,
      function: scored.function,
      text: facts.text[line - 1].trim(),
      priority,
      reasons: reasonsOfLine(facts, fn, scored, weights && { weights, signals: this.signalsOf(ranked) }),
    };
  }

  functionFindingOf({ line, priority, fn, lines }: RankedFunction): FunctionFinding {
    const scored = lines.map((each) => each.scored);
    return {
      path: this.target.path,
      function: fn.name,
      line,
      end_line: fn.endLine,
      priority,
      reasons: reasonsOfFunction(this.facts, fn, scored),
      lines: lines.slice(0, LINES_PER_FUNCTION).map((best) => this.findingOf(best)),
    };
  }

  /** Counts, from 1, the lines with one function name and text, or the functions with one name. */
  occurrenceOf(ranked: RankedLine | RankedFunction): number {
    if (!this.occurrences) {
      const counts = new Map<string, number>();
      const next = (key: string): number => counts.set(key, (counts.get(key) ?? 0) + 1).get(key) ?? 1;
      this.occurrences = new Map();
      for (const fn of this.facts.analysis.functions) this.occurrences.set(fn, next(fn.name));
      for (const each of this.allLines) {
        const code = this.facts.text[each.line - 1].replace(/\s+/g, '');
        this.occurrences.set(each, next(`${each.scored.function} ${code}`));
      }
    }
    return this.occurrences.get('scored' in ranked ? ranked : ranked.fn) ?? 1;
  }
}
