import { lineRange, reasonsAsEvidence } from '../diagnostic';
import { excerptAround } from '../excerpt';
import type { Match, Rule } from '../rule';
import { occurrencesOf, standingOf, SUSPECT_ADVICE, type Suspects } from './suspects';

export const SUSPECT_LINE: Rule<Suspects> = {
  id: 'suspect-line',
  name: 'SuspectLine',
  title: 'A line that may cause the failure',
  explanation: 'A failing test or a stack trace points to this line.',
  help: SUSPECT_ADVICE,
  isGuess: true,

  *match({ findings, summary, sources }): Generator<Match> {
    const occurrences = occurrencesOf(findings);
    for (const [index, finding] of findings.entries()) {
      const { path, line, suspicion, reasons, text } = finding;
      const source = sources.get(path);
      yield {
        path,
        range: lineRange(line),
        message: `This line of ${finding.function} may cause the failure: ${reasons.join('; ')}.`,
        evidence: reasonsAsEvidence(reasons),
        function: finding.function,
        text,
        occurrence: occurrences.get(finding),
        excerpt: source ? excerptAround(source, lineRange(line)) : [{ line, text }],
        standing: standingOf(index + 1, summary.lines, suspicion),
      };
    }
  },
};
