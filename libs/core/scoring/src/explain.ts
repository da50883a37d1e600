import type { EncoderShape, Segment, SourceSegment } from '@faultline/encoding';
import { type CodeFunction, type CodeUnit, endOf } from '@faultline/java';
import { type Ensemble, startsOf } from '@faultline/network';
import type { Driver } from '@faultline/proto/services';

const CONTEXT_LINES = 3;
const MAX_CANDIDATES = 48;
const MAX_DRIVERS = 3;
/** Of the strongest token's effect. */
const MIN_SHARE = 0.3;
const PUNCTUATION = /^[(){}[\];,.]$/;

/** For each wanted line, the function to explain it in: the last, where several share it. */
export function explainersOf({ functions }: CodeUnit, wanted: number[]): Map<number, CodeFunction> {
  const explainers = new Map<number, CodeFunction>();
  const isWanted = new Set(wanted);
  for (const fn of isWanted.size > 0 ? functions : [])
    for (const { scored, number } of fn.lines) if (scored && isWanted.has(number)) explainers.set(number, fn);
  return explainers;
}

/**
 * Occlusion: hides the line's tokens one at a time, and returns those without which its score falls most.
 * Only the neighbouring lines are kept, so that the cost does not grow with the function.
 */
export function driversOf(
  { tokens, text }: CodeUnit,
  segment: SourceSegment,
  line: number,
  ensemble: Ensemble,
  shape: EncoderShape,
): Driver[] {
  const at = segment.lineNumbers.indexOf(line);
  const starts = startsOf(segment.lineLengths);
  const [first, end] = [
    Math.max(0, at - CONTEXT_LINES),
    Math.min(segment.lineLengths.length, at + CONTEXT_LINES + 1),
  ];
  const excerpt: Segment = {
    tokenIds: segment.tokenIds.subarray(starts[first] * shape.channels, starts[end] * shape.channels),
    lineLengths: segment.lineLengths.slice(first, end),
    lineFeatures: segment.lineFeatures.subarray(first * shape.lineFeatures, end * shape.lineFeatures),
  };
  const sources = segment.sourceTokens.slice(starts[first], starts[end]);
  // A token may have been spelt as several pieces, which are hidden together.
  const candidates = [...new Set(sources)]
    .filter((index) => tokens[index]?.line === line && !PUNCTUATION.test(tokens[index].text))
    .slice(0, MAX_CANDIDATES)
    .map((index) => ({
      token: tokens[index],
      from: sources.indexOf(index),
      to: sources.lastIndexOf(index) + 1,
    }));
  const hidden = candidates.map(({ from, to }) => ({
    ...excerpt,
    tokenIds: excerpt.tokenIds.slice().fill(0, from * shape.channels, to * shape.channels),
  }));
  const [whole, ...without] = ensemble.logitsOf([excerpt, ...hidden]).map((logits) => logits[at - first]);
  const effects = candidates
    .map(({ token }, index) => ({ token, fall: whole - without[index] }))
    .sort((a, b) => b.fall - a.fall);
  return effects
    .slice(0, MAX_DRIVERS)
    .filter(({ fall }) => fall > 0 && fall >= MIN_SHARE * effects[0].fall)
    .map(({ token }) => {
      const startColumn = token.start - (text.lastIndexOf('\n', token.start) + 1);
      return {
        startColumn,
        endColumn: startColumn + text.slice(token.start, endOf(token)).split('\n')[0].length,
      };
    })
    .sort((a, b) => a.startColumn - b.startColumn);
}
