import { join } from 'node:path';
import type { KnownBug } from '@faultline/datasets';
import { destinationOf } from '@faultline/disk';
import { InputError, kindOf, messageOf } from '@faultline/errors';
import { investigate } from '../investigation';
import { type Facts, functionKeyOf } from '../ranking/facts';
import { dot, softmax } from '../ranking/rank';
import { SIGNAL_NAMES, signalsOf } from '../ranking/signals';
import { type LocateWeights, WEIGHTS_FORMAT } from '../ranking/weights';
import type { LocateContext } from '../request';
import { figuresOf, type LocatedCase, type LocateFigures } from './figures';
import { fitWeights } from './fit';

export interface LocateRefit {
  weights: LocateWeights;
  bugs: number;
  /** With each project left out in turn. One project gives none. */
  held_out: { locate: LocateFigures; ochiai: LocateFigures } | null;
}

export type ProjectCase = LocatedCase & { project: string };

export function caseOf(lines: Facts[], bug: KnownBug): ProjectCase {
  const path = destinationOf(join(bug.folder, bug.path));
  const holdsFault = ({ suspect }: Facts, from: number, to: number): boolean =>
    suspect.file.path === path && bug.lines.some((line) => line >= from && line <= to);
  return {
    project: bug.project,
    rows: lines.map(signalsOf),
    faulty: lines.flatMap((each, index) =>
      holdsFault(each, each.suspect.line, each.suspect.line) ? [index] : [],
    ),
    functions: lines.map((each) => ({
      key: functionKeyOf(each.suspect),
      isFaulty: holdsFault(each, each.suspect.member.line, each.suspect.member.endLine),
    })),
  };
}

export function refitOn(cases: ProjectCase[]): LocateRefit {
  const projects = [
    ...new Set(cases.filter(({ faulty }) => faulty.length > 0).map(({ project }) => project)),
  ].sort();
  if (projects.length === 0)
    throw new InputError('no failing test ran a faulty line, so there is nothing to learn from');
  const fitted = fitWeights(cases);
  const weights = Object.fromEntries(
    SIGNAL_NAMES.map((name, index) => [name, Number(fitted[index].toFixed(3))]),
  );
  const result = {
    weights: { formatVersion: WEIGHTS_FORMAT, weights, fittedOn: projects },
    bugs: cases.length,
  };
  if (projects.length === 1) return { ...result, held_out: null };
  const without = new Map(
    projects.map((name) => [name, fitWeights(cases.filter(({ project }) => project !== name))]),
  );
  const suspicionsOf = (each: LocatedCase): number[] =>
    softmax(each.rows.map((row) => dot(row, without.get((each as ProjectCase).project) ?? fitted)));
  const ochiaiOf = ({ rows }: LocatedCase): number[] =>
    rows.map((row) => Math.exp(row[SIGNAL_NAMES.indexOf('ochiai')]));
  return {
    ...result,
    held_out: {
      locate: figuresOf(cases, suspicionsOf, (a, b) => a + b),
      ochiai: figuresOf(cases, ochiaiOf, Math.max),
    },
  };
}

/** Builds each bug's project and runs its tests. */
export async function refitLocate(bugs: KnownBug[], context: LocateContext): Promise<LocateRefit> {
  const cases: ProjectCase[] = [];
  for (const [index, bug] of bugs.entries()) {
    context.onNote?.(`Bug ${index + 1} of ${bugs.length}: ${bug.folder}`);
    const request = { tests: bug.tests, ignoresChanges: true };
    const located = await investigate(bug.folder, request, context, ({ lines }) => caseOf(lines, bug)).catch(
      (cause: unknown) => {
        throw kindOf(cause) === 'input'
          ? new InputError(`${bug.folder}: ${messageOf(cause)}`, { cause })
          : cause;
      },
    );
    if (located.faulty.length === 0)
      context.onNote?.(`No failing test ran ${bug.path}:${bug.lines.join()}. It counts as a miss.`);
    cases.push(located);
  }
  return refitOn(cases);
}
