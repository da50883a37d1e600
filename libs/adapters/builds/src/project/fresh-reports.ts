import { basename, dirname, join, relative, sep } from 'node:path';
import type { ReportedTest, TestName } from '../tools/build-model';
import { readReports } from '../tools/reports';
import { bytesOf, filesUnder, statusOf } from './file-lists';
import type { Answer } from './memory';
import type { BuildLayout } from './layout';
import { distinctTests } from './test-names';

export interface FreshReports {
  failed: TestName[];
  all: ReportedTest[];
}

const USUAL_FOLDER = { maven: 'target/surefire-reports', gradle: 'build/test-results/test' };
/** A file whose status changed this long after its content was copied or moved. */
const MOVED_MS = 2000;

function newest(paths: string[]): { modifiedMs: number; changedMs: number } {
  const statuses = paths.flatMap((path) => statusOf(path) ?? []);
  return {
    modifiedMs: statuses.reduce((most, { mtimeMs }) => Math.max(most, mtimeMs), 0),
    changedMs: statuses.reduce((most, { ctimeMs }) => Math.max(most, ctimeMs), 0),
  };
}

/** A report may give a display name where a method's belongs, and then only its class can be run. */
function runnable({ className, method }: ReportedTest, layout: BuildLayout): TestName {
  const sources = layout.sourcesOf(className).map((path) => bytesOf(path).toString());
  const isMethod =
    method !== undefined &&
    sources.some((source) => source.split(/[^\p{L}\p{N}_$(]+|(?<=\()/u).includes(`${method}(`));
  return isMethod ? { className, method } : { className };
}

/** Undefined if no report is newer than every source and build file. */
export async function freshReportsOf(
  layout: BuildLayout,
  last: Answer | undefined,
  onBroken: (problem: string) => void,
): Promise<FreshReports | undefined> {
  const { tool, root } = layout.location;
  const isSource = (path: string): boolean =>
    path.endsWith('.java') || relative(root, path).split(sep).includes('src');
  const inputs = [...layout.files.filter(isSource), ...layout.buildFiles];
  const resources = Object.keys(last?.baseline.inputs ?? {}).filter((path) => !path.endsWith('.java'));
  const { modifiedMs, changedMs } = newest([...inputs, ...resources]);
  const folders = new Set([
    ...(last?.build.modules.flatMap(({ tests }) => tests?.reportsFolder ?? []) ?? []),
    ...layout.moduleFolders().map((folder) => join(folder, USUAL_FOLDER[tool])),
  ]);
  const all: ReportedTest[][] = [];
  for (const folder of folders) {
    const reports = newest(
      filesUnder(folder).filter((path) => dirname(path) === folder && basename(path).startsWith('TEST-')),
    );
    // An older file that was put back shows only in its status, but so does every file of a project that was copied whole.
    const wasCopied = reports.changedMs - reports.modifiedMs > MOVED_MS;
    all.push(await readReports(folder, wasCopied ? modifiedMs : Math.max(modifiedMs, changedMs), onBroken));
  }
  // A report outlives its test.
  const tests = all
    .flat()
    .filter(({ className, outcome }) => outcome !== 'failed' || layout.sourcesOf(className).length > 0);
  if (tests.length === 0) return undefined;
  const failed = tests.filter(({ outcome }) => outcome === 'failed').map((test) => runnable(test, layout));
  return { failed: distinctTests(failed), all: tests };
}
