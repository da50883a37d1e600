// What a project's sources and classes held when its build tool last compiled it, and what has changed since.
// Everything goes by content, so it does not matter what was built, reverted or restored in between.
import { basename, dirname, join, relative, sep } from 'node:path';
import { isWithin, sha256 } from '@faultline/disk';
import type { Build, SourceSet } from '../tools/build-model';
import { readClassFile } from './class-file';
import { bytesOf, filesUnder, inputsUnder, statusOf } from './file-lists';
import type { BuildLayout } from './layout';

interface FileState {
  /** While this stays the same, the file need not be read. */
  stamp: string;
  hash: string;
}

interface OutputState extends FileState {
  /** For a class whose source is known. */
  source?: string;
  /** For a class that another file can name. */
  api?: string;
}

export interface Baseline {
  /** The folders and files in which `inputs` were found. */
  watched: string[];
  /** By their paths. */
  inputs: Record<string, FileState>;
  outputs: Record<string, OutputState>;
}

/** File systems keep times as coarsely as this, so a younger file could change again and keep its stamp. */
const CLOCK_STEP_MS = 2000;
const UNKNOWN = 'unknown';

export const sourceSetsOf = (build: Build): SourceSet[] =>
  build.modules.flatMap(({ main, test }) => [main, test]);
export const hashOf = (path: string): string => sha256(bytesOf(path));
const outputsOf = (build: Build): string[] => sourceSetsOf(build).flatMap(({ outputs }) => outputs);

function stampOf(path: string): string {
  const status = statusOf(path);
  if (!status || Date.now() - status.ctimeMs < CLOCK_STEP_MS) return UNKNOWN;
  return [status.ino, status.size, status.mtimeMs, status.ctimeMs].join();
}

const isUnchanged = (path: string, { stamp, hash }: FileState): boolean =>
  (stamp !== UNKNOWN && stamp === stampOf(path)) || hash === hashOf(path);

function inputsIn(watched: string[], build: Build): string[] {
  const outputs = outputsOf(build).map((folder) => folder + sep);
  return [...new Set(watched.flatMap(inputsUnder))].filter(
    (path) => !outputs.some((folder) => path.startsWith(folder)),
  );
}

/** The tool does not say where resources come from. Those outside `src` are recognised by their copies. */
function resourcePlacesOf(build: Build, { files }: BuildLayout): string[] {
  return build.modules.flatMap(({ folder, main, test }) => {
    const copies = [...main.outputs, ...test.outputs].flatMap((output) =>
      filesUnder(output).flatMap((path) => (path.endsWith('.class') ? [] : [path.slice(output.length)])),
    );
    const names = new Set(copies.map((copy) => basename(copy)));
    const candidates = files.filter(
      (path) => names.has(basename(path)) && isWithin(folder, path) && !isWithin(join(folder, 'src'), path),
    );
    return candidates.map((path) => {
      const copy = copies.find((each) => path.endsWith(each));
      const root = copy && path.slice(0, -copy.length);
      return root && !isWithin(root, folder) && !path.includes(`${sep}src${sep}`) ? root : path;
    });
  });
}

function outputStatesOf(
  { outputs, sourceRoots }: SourceSet,
  inputs: Baseline['inputs'],
): [string, OutputState][] {
  return outputs.flatMap((folder) =>
    filesUnder(folder).map((path): [string, OutputState] => {
      const stamp = stampOf(path);
      const bytes = bytesOf(path);
      const compiled = path.endsWith('.class') ? readClassFile(bytes) : undefined;
      const state = { stamp, hash: sha256(bytes) };
      if (!compiled) return [path, state];
      const file = compiled.sourceFile ?? `${basename(compiled.name).split('$')[0]}.java`;
      const sources = sourceRoots.map((root) => join(root, dirname(compiled.name), file));
      return [
        path,
        {
          ...state,
          source: sources.find((each) => each in inputs),
          api: compiled.isLocal ? undefined : compiled.api,
        },
      ];
    }),
  );
}

/** `askedAtMs` is when the tool started. It may have missed an edit made after that. */
export function takeBaseline(build: Build, layout: BuildLayout, askedAtMs: number): Baseline {
  const watched = [
    ...new Set([
      ...build.modules.map(({ folder }) => join(folder, 'src')),
      ...sourceSetsOf(build).flatMap(({ sourceRoots }) => sourceRoots),
      ...resourcePlacesOf(build, layout),
    ]),
  ];
  const writtenByHand = new Set(layout.files);
  const inputs: Baseline['inputs'] = {};
  for (const path of inputsIn(watched, build)) {
    const state = { stamp: stampOf(path), hash: hashOf(path) };
    const isLate = writtenByHand.has(path) && (statusOf(path)?.ctimeMs ?? Infinity) > askedAtMs;
    inputs[path] = isLate ? { stamp: UNKNOWN, hash: UNKNOWN } : state;
  }
  const outputs = Object.fromEntries(sourceSetsOf(build).flatMap((set) => outputStatesOf(set, inputs)));
  return { watched, inputs, outputs };
}

export interface Changes {
  /** Java files that differ from the baseline, or whose classes do. */
  sources: string[];
  /** A file whose change only the build tool can deal with. */
  obstacle?: string;
}

export function changesSince({ watched, inputs, outputs }: Baseline, build: Build): Changes {
  const sources = new Set<string>();
  const obstacles: string[] = [];
  const compiled = new Set(Object.values(outputs).map(({ source }) => source));
  const present = new Set(inputsIn(watched, build));
  for (const path of new Set([...present, ...Object.keys(inputs)]))
    if (!present.has(path) || !(path in inputs)) obstacles.push(path);
    else if (isUnchanged(path, inputs[path])) continue;
    else if (compiled.has(path) && !path.endsWith('-info.java') && path.endsWith('.java')) sources.add(path);
    else obstacles.push(path);

  const built = new Set(outputsOf(build).flatMap((folder) => filesUnder(folder)));
  for (const [path, state] of Object.entries(outputs))
    if (!built.has(path) && (state.api || !state.source)) obstacles.push(path);
    else if (isUnchanged(path, state)) continue;
    else if (state.source?.endsWith('.java') && !state.source.endsWith('-info.java'))
      sources.add(state.source);
    else obstacles.push(path);
  // A build of an edit may have left another anonymous class, which does no harm.
  for (const path of built)
    if (path.endsWith('.class') && !(path in outputs) && !/\$\d/.test(basename(path))) obstacles.push(path);
  return { sources: [...sources].sort(), obstacle: obstacles.at(0) };
}

/** The classes of some sources that other files can name, each as its path below the outputs and its `api`. */
export function apiOf({ outputs }: Baseline, set: SourceSet, chosen: (source?: string) => boolean): string[] {
  return Object.entries(outputs).flatMap(([path, { source, api }]) =>
    api && chosen(source)
      ? set.outputs
          .filter((folder) => path.startsWith(folder + sep))
          .map((folder) => `${relative(folder, path)} ${api}`)
      : [],
  );
}
