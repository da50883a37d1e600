import type { Standing } from '../diagnostic';
import { levelOf } from './ranking';

interface Suspect {
  path: string;
  line: number;
  function: string;
  suspicion: number;
  reasons: string[];
}

/** A failure's ranking, as the rules of suspicion see it. */
export interface Suspects {
  /** Those to list, best first. */
  findings: (Suspect & { text: string })[];
  functions: (Suspect & { end_line: number; lines: { line: number; text: string }[] })[];
  /** How many were ranked. */
  summary: { lines: number; functions: number };
  sources: Map<string, string[]>;
}

export const SUSPECT_ADVICE = 'Start at the top, and check each reason against the failure.';

export const suspicionText = (suspicion: number): string =>
  `suspicion ${suspicion < 0.001 ? 'under 0.1' : (100 * suspicion).toFixed(1)}%`;

export const standingOf = (rank: number, all: number, suspicion: number): Standing => ({
  rank,
  level: levelOf(rank, all),
  labels: [suspicionText(suspicion)],
  figures: { suspicion },
});

/** Tells apart, from 1 and from the top of the file, those that look alike. */
export function occurrencesOf<Each extends Suspect & { text?: string }>(all: Each[]): Map<Each, number> {
  const counts = new Map<string, number>();
  return new Map(
    all
      .toSorted((a, b) => a.line - b.line)
      .map((each) => {
        const key = [each.path, each.function, each.text?.replace(/\s+/g, '')].join('\0');
        const occurrence = (counts.get(key) ?? 0) + 1;
        counts.set(key, occurrence);
        return [each, occurrence];
      }),
  );
}
