import type { DiskCache } from '@faultline/cache';
import { digestOfLines, namesIn } from '@faultline/history';
import { type CodeUnit, endOf, splitLines } from '@faultline/java';
import { tokenCount } from '@faultline/metrics';
import type { Driver } from '@faultline/reports';
import { recordOf, type Scored, type Scorer } from './scorer';

export interface ScoredLine {
  line: number;
  score: number;
  percentile: number;
  /** The innermost named method around it. */
  function: string;
  tokens: number;
  /** Its opening parentheses. */
  calls: number;
  /** Indexes into the file's. */
  names: number[];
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
  digest: number;
  names: string[];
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
function functionsOf(
  unit: CodeUnit,
  text: string[],
  scored: Scored['lines'],
): Pick<Analysis, 'functions' | 'names'> {
  const indexes = new Map<string, number>();
  const indexOf = (name: string): number => indexes.get(name) ?? indexes.set(name, indexes.size).size - 1;
  let next = 0;
  const functions = unit.functions.flatMap(({ name, lines: all }) => {
    const [line, endLine] = [all[0].number, all[all.length - 1].number];
    const lines: ScoredLine[] = [];
    for (; scored[next]?.line <= endLine; next++) {
      const { line, score, percentile, function: innermost } = scored[next];
      const [tokens, calls] = [tokenCount(text[line - 1]), text[line - 1].split('(').length - 1];
      lines.push({
        line,
        score,
        percentile,
        function: innermost,
        tokens,
        calls,
        names: namesIn(text[line - 1]).map(indexOf),
      });
    }
    return lines.length > 0 ? [{ name, line, endLine, lines }] : [];
  });
  return { functions, names: [...indexes.keys()] };
}

export class Analyser {
  constructor(
    private readonly scorer: Scorer,
    private readonly cache: DiskCache,
  ) {}

  remembered(source: string): Analysis | undefined {
    const { fingerprint } = this.scorer;
    const json = fingerprint && this.cache.get(['analysis', fingerprint, source]);
    return typeof json === 'string' ? (JSON.parse(json) as Analysis) : undefined;
  }

  /** The tokens that drove the scores of some lines, by line. */
  async explain(source: string, explainLines: number[]): Promise<Map<number, Driver[]>> {
    if (explainLines.length === 0) return new Map();
    const { fingerprint } = this.scorer;
    const key = fingerprint ? ['drivers', fingerprint, explainLines.toSorted().join(), source] : undefined;
    const known = key && (this.cache.get(key) as Map<number, Driver[]> | undefined);
    if (known) return known;
    const [{ lines }] = await this.scorer.score([{ record: recordOf(source), explainLines }]);
    const drivers = new Map(
      lines.filter(({ drivers }) => drivers.length > 0).map((each) => [each.line, each.drivers]),
    );
    if (key) this.cache.set(key, drivers);
    return drivers;
  }

  /** Each file is scored alone: its last digits could otherwise depend on which others the cache lacked. */
  async analyse(source: string): Promise<Analysis> {
    const unit = this.scorer.parse(source);
    const [{ lines, warnings }] = await this.scorer.score([{ record: recordOf(source), unit }]);
    const text = splitLines(source);
    const analysis = {
      ...functionsOf(unit, text, lines),
      suppressed: suppressedLines(unit),
      warnings,
      digest: digestOfLines(text),
    };
    const { fingerprint } = this.scorer;
    // Many small objects come back from JSON in half the time that V8's own format takes.
    if (fingerprint) this.cache.set(['analysis', fingerprint, source], JSON.stringify(analysis));
    return analysis;
  }
}
