import type { DiskCache } from '@faultline/cache';
import { type CodeUnit, endOf, splitLines } from '@faultline/java';
import { recordOf, type Scorer } from './scorer';

export interface ScoredLine {
  line: number;
  score: number;
  percentile: number;
  /** The innermost named method around it. */
  function: string;
}

/** An outermost function, with the lambdas and classes inside it. */
export interface ScoredFunction {
  name: string;
  line: number;
  endLine: number;
  lines: ScoredLine[];
}

/** All that parsing and the model say of one file. It depends on nothing but the file's text and the model. */
export interface Analysis {
  functions: ScoredFunction[];
  suppressed: number[];
  warnings: string[];
}

const SUPPRESSION = /faultline:\s*ignore\b/;

/** The comment covers its own line or, where it stands alone, the next. */
function suppressedLines({ text: source, tokens, comments }: CodeUnit): number[] {
  const marks = comments.filter(({ text }) => SUPPRESSION.test(text));
  const withCode = new Set(marks.length > 0 ? tokens.map(({ line }) => line) : []);
  return marks.map(
    (mark) =>
      mark.line + (withCode.has(mark.line) ? 0 : splitLines(source.slice(mark.start, endOf(mark))).length),
  );
}

/** A line that functions share goes to the first. */
function functionsOf(unit: CodeUnit, scored: ScoredLine[]): ScoredFunction[] {
  let next = 0;
  return unit.functions.flatMap(({ name, lines: all }) => {
    const [line, endLine] = [all[0].number, all[all.length - 1].number];
    const lines: ScoredLine[] = [];
    for (; scored[next]?.line <= endLine; next++) {
      const { line, score, percentile, function: innermost } = scored[next];
      lines.push({ line, score, percentile, function: innermost });
    }
    return lines.length > 0 ? [{ name, line, endLine, lines }] : [];
  });
}

export class Analyser {
  constructor(
    private readonly scorer: Scorer,
    private readonly cache: DiskCache,
  ) {}

  remembered(source: string): Analysis | undefined {
    const { fingerprint } = this.scorer;
    return fingerprint
      ? (this.cache.get(['analysis', fingerprint, source]) as Analysis | undefined)
      : undefined;
  }

  /** Each file is scored alone: its last digits could otherwise depend on which others the cache lacked. */
  async analyse(source: string): Promise<Analysis> {
    const unit = this.scorer.parse(source);
    const [{ lines, warnings }] = await this.scorer.score([{ record: recordOf(source), unit }]);
    const analysis = { functions: functionsOf(unit, lines), suppressed: suppressedLines(unit), warnings };
    const { fingerprint } = this.scorer;
    if (fingerprint) this.cache.set(['analysis', fingerprint, source], analysis);
    return analysis;
  }
}
