import { reasonsAsEvidence } from '../diagnostic';
import type { Patch } from '../patches/patch';
import type { Match, Rule } from '../rule';
import { levelOf } from './ranking';

interface PassingPatch {
  patch: Patch;
  origin: string;
  tests: string[];
  covering: number;
  isConfirmed: boolean;
  warnings: string[];
}

export interface PassingPatches {
  /** Best first. */
  fixes: PassingPatch[];
  /** A patched file's path from the current folder. */
  shownPathOf(path: string): string;
}

export const PATCH_CAVEAT = 'A patch that passes the tests is often wrong. Read it before you keep it.';

function reasonsFor({ tests, covering, isConfirmed, warnings }: PassingPatch): string[] {
  const tried = `${tests.length.toLocaleString('en')} test${tests.length === 1 ? '' : 's'}`;
  return [
    `it passes ${tried}, of which ${covering.toLocaleString('en')} ran the changed lines`,
    isConfirmed ? 'the build confirmed it, in a copy' : 'the build has not confirmed it',
    ...warnings.map((warning) => `warning: ${warning}`),
  ];
}

export const PASSING_PATCH: Rule<PassingPatches> = {
  id: 'passing-patch',
  name: 'PassingPatch',
  title: 'A change that makes the failing tests pass',
  explanation: 'With this patch the failing tests pass, and so do the others that it was tried on.',
  help: PATCH_CAVEAT,
  isGuess: false,

  *match({ fixes, shownPathOf }): Generator<Match> {
    const seen = new Map<string, number>();
    for (const [index, fix] of fixes.entries()) {
      const { patch, origin, tests, covering, isConfirmed } = fix;
      const [{ path, edits }] = patch;
      const [{ line, remove, removed }] = edits;
      const text = removed.at(0)?.trim();
      const key = `${path}\0${text?.replace(/\s+/g, '') ?? ''}`;
      seen.set(key, (seen.get(key) ?? 0) + 1);
      const reasons = reasonsFor(fix);
      yield {
        path: shownPathOf(path),
        range: { line, endLine: line + Math.max(0, remove - 1) },
        message: `A patch here makes the failing tests pass: ${reasons.join('; ')}.`,
        evidence: reasonsAsEvidence(reasons),
        fixes: [{ title: `Patch (${origin})`, patch }],
        text,
        occurrence: seen.get(key),
        standing: {
          rank: index + 1,
          level: levelOf(index + 1, fixes.length),
          labels: [`fix ${index + 1}`, ...(isConfirmed ? [] : ['UNCONFIRMED'])],
          figures: { tests: tests.length, covering },
        },
      };
    }
  },
};
