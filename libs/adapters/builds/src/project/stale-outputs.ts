import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { changesSince } from './baseline';
import { inputsUnder, statusOf } from './file-lists';
import type { Answer } from './memory';
import type { BuildLayout } from './layout';

const USUAL_FOLDERS = [
  ['src/main/java', 'target/classes'],
  ['src/main/resources', 'target/classes'],
  ['src/test/java', 'target/test-classes'],
  ['src/test/resources', 'target/test-classes'],
];

/** A file that was put back keeps its old time of modification, but not that of its last change of status. */
function isOutdatedUnseen(source: string, output: string): boolean {
  const [from, to] = [statusOf(source), statusOf(output)];
  return from !== undefined && to !== undefined && from.mtimeMs <= to.mtimeMs && from.ctimeMs > to.ctimeMs;
}

/** Maven goes by times, and would keep the class of a file that was replaced by an older one. So that class is removed. */
export function removeWhatMavenWouldKeep(layout: BuildLayout, last: Answer | undefined): void {
  const changed = new Set(last && changesSince(last.baseline, last.build).sources);
  const stale = Object.entries(last?.baseline.outputs ?? {}).flatMap(([path, { source }]) =>
    source !== undefined && changed.has(source) ? [path] : [],
  );
  for (const module of layout.moduleFolders())
    for (const [sources, outputs] of USUAL_FOLDERS.map((pair) => pair.map((folder) => join(module, folder))))
      for (const source of inputsUnder(sources)) {
        const copy = outputs + source.slice(sources.length);
        const output = sources.endsWith('java') ? copy.replace(/\.java$/, '.class') : copy;
        if (isOutdatedUnseen(source, output)) stale.push(output);
      }
  for (const path of stale) rmSync(path, { force: true });
}
