import { PATCH_CAVEAT } from '@faultline/findings';
import { patchJson, type PatchJson } from '../findings/json';
import { locateResultOf } from '../locate/listing';
import type { FailedTest, LocatedLine } from '../locate/locate-result';
import type { FixReport, SearchSummary } from './fix-report';

export interface PassingFix extends PatchJson {
  /** Where it came from, in a few words. */
  origin: string;
  /** The tests that it was tried on, as `CLASS#METHOD`. */
  tests: string[];
  /** How many of them ran the changed lines. */
  covering: number;
  /** By the real build, in a copy. False only after an interruption. */
  confirmed: boolean;
  warnings: string[];
}

/** What `fix --format json` prints. */
export interface FixResult {
  /** Best first. */
  fixes: PassingFix[];
  /** The number of the fix that was written, from 1. */
  applied: number | null;
  failed: FailedTest[];
  search: SearchSummary;
  /** The first lines that `locate` ranks. */
  findings: LocatedLine[];
  warnings: string[];
  caveat: string;
}

/** What the formats need beside the report. */
export interface FixView {
  applied: number | null;
  /** A file's path as a patch names it. */
  patchPathOf(path: string): string;
  /** A file's path from the current folder. */
  shownPathOf(path: string): string;
}

export const fixWarningsOf = ({ located, warnings }: FixReport): string[] => [
  ...new Set([...located.warnings, ...warnings]),
];

export function fixResultOf(report: FixReport, { applied, patchPathOf }: FixView): FixResult {
  const { failed, findings } = locateResultOf(report.located, {});
  return {
    fixes: report.fixes.map(({ patch, origin, tests, covering, isConfirmed, warnings }) => ({
      ...patchJson(patch, patchPathOf),
      ...{ origin, tests, covering, confirmed: isConfirmed, warnings },
    })),
    applied,
    failed,
    search: report.search,
    findings,
    warnings: fixWarningsOf(report),
    caveat: PATCH_CAVEAT,
  };
}
