import { reasonsAsEvidence } from '../diagnostic';
import type { Match, Rule } from '../rule';
import { occurrencesOf, standingOf, SUSPECT_ADVICE, type Suspects } from './suspects';

export const SUSPECT_FUNCTION: Rule<Suspects> = {
  id: 'suspect-function',
  name: 'SuspectFunction',
  title: 'A function that may cause the failure',
  explanation: 'A failing test or a stack trace points to lines of this function.',
  help: SUSPECT_ADVICE,
  isGuess: true,
  isOfFunctions: true,

  *match({ functions, summary }): Generator<Match> {
    const occurrences = occurrencesOf(functions);
    for (const [index, fn] of functions.entries()) {
      const { path, line, end_line, suspicion, reasons, lines } = fn;
      yield {
        path,
        range: { line, endLine: end_line },
        message: `${fn.function} may cause the failure, most likely on line ${lines[0].line}: ${reasons.join('; ')}.`,
        evidence: reasonsAsEvidence(reasons),
        function: fn.function,
        occurrence: occurrences.get(fn),
        excerpt: lines.map((best) => ({ line: best.line, text: best.text })),
        standing: standingOf(index + 1, summary.functions, suspicion),
      };
    }
  },
};
