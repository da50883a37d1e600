import { lineRange, reasonsAsEvidence } from '../diagnostic';
import { excerptAround } from '../excerpt';
import type { Match, Rule } from '../rule';
import { ADVICE, levelOf, type ReadingOrder } from './ranking';

export const READ_FIRST: Rule<ReadingOrder> = {
  id: 'read-first',
  name: 'LineToReadFirst',
  title: 'A line to read first',
  explanation: 'This line resembles lines that were later fixed in other projects.',
  help: `${ADVICE} To hide one, add the comment "// faultline:ignore" to it.`,
  isGuess: true,

  *match(order): Generator<Match> {
    const hasHistory = order.history.length > 0;
    for (const [index, finding] of order.findings.entries()) {
      const { path, line, score, percentile, priority, reasons, text } = finding;
      const detail = order.details.get(path);
      const rank = order.rankOf(priority);
      const figures = [`score ${score.toFixed(3)}`, `percentile ${percentile.toFixed(1)}`];
      const why = hasHistory ? ` Why: ${reasons.join('; ')}.` : '';
      yield {
        path,
        range: lineRange(line),
        message: `Read this line of ${finding.function} early: ${figures.join(', ')}.${why}`,
        evidence: reasonsAsEvidence(reasons),
        function: finding.function,
        text,
        occurrence: order.occurrenceOf(finding),
        excerpt: detail && excerptAround(detail.text, lineRange(line), detail.drivers.get(line)),
        standing: {
          // A line that is listed for tripping the gate can rank far below the one before it.
          rank: Math.max(index + 1, rank),
          level: hasHistory ? levelOf(rank, order.summary.lines) : percentile,
          labels: hasHistory ? [`priority ${priority.toFixed(3)}`, ...figures] : figures,
          figures: { score, percentile, priority },
        },
      };
    }
  },
};
