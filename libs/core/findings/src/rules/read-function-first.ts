import { reasonsAsEvidence } from '../diagnostic';
import type { Match, Rule } from '../rule';
import { ADVICE, levelOf, type ReadingOrder } from './ranking';

export const READ_FUNCTION_FIRST: Rule<ReadingOrder> = {
  id: 'read-function-first',
  name: 'FunctionToReadFirst',
  title: 'A function to read first',
  explanation: 'This function resembles functions that were later fixed in other projects.',
  help: ADVICE,
  isGuess: true,
  isOfFunctions: true,

  *match(order): Generator<Match> {
    for (const [index, fn] of order.functions.entries()) {
      const { path, line, end_line, priority, reasons, lines } = fn;
      yield {
        path,
        range: { line, endLine: end_line },
        message: `Read ${fn.function} early, from line ${lines[0].line}: ${reasons.join('; ')}.`,
        evidence: reasonsAsEvidence(reasons),
        function: fn.function,
        occurrence: order.occurrenceOf(fn),
        excerpt: lines.map((best) => ({ line: best.line, text: best.text })),
        standing: {
          rank: index + 1,
          level: levelOf(index + 1, order.summary.functions),
          labels: [`priority ${priority.toFixed(3)}`],
          figures: { priority },
        },
      };
    }
  },
};
