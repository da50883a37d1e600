import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join, relative, resolve, sep } from 'node:path';
import { describeFileError, InputError, messageOf } from '@faultline/errors';
import { findJavaFiles, JavaParser, readSourceFile, splitLines } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import type { TextOptions } from '../readers/text';
import { labelChange } from './label-change';
import { findReleases, type Release, releaseRecords } from './line-dp';
import { type Counts, drop } from './mine';

const read = (path: string): Promise<string> =>
  readSourceFile(path).catch((cause: unknown) =>
    Promise.reject(new InputError(`${path}: ${messageOf(cause)}`, { cause })),
  );

const namesIn = (folder: string): Promise<string[]> =>
  readdir(folder).then(
    (names) => names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })),
    (cause: unknown) => Promise.reject(new InputError(`${folder}: ${describeFileError(cause)}`, { cause })),
  );

const tasksIn = async (dataset: string): Promise<string[]> =>
  (await namesIn(join(dataset, 'Tasks'))).filter((name) => name.endsWith('.txt'));

/** CodRep does not name projects, so the package's first telling word does: `org.apache.tomcat.util` gives `tomcat`. */
function projectOf(source: string): string {
  const words = /^\s*package\s+([\w.]+)/m.exec(source)?.[1].split('.') ?? [];
  return (
    words.find((word) => !/^(\w\w|org|com|net|edu|apache|google|github|sourceforge|sf)$/.test(word)) ?? ''
  );
}

/** A task is the new line, an empty line, then the file. Its solution is the number of the line that was replaced. */
async function* codRepRecords(dataset: string, counts: Counts): AsyncGenerator<DataRecord, void> {
  for (const name of await tasksIn(dataset)) {
    const solutionPath = join(dataset, 'Solutions', name);
    const solution = (await read(solutionPath)).trim();
    const task = await readSourceFile(join(dataset, 'Tasks', name)).catch((error: unknown) =>
      drop(counts, messageOf(error)),
    );
    if (task === undefined) continue;
    const [fixed, , ...lines] = splitLines(task);
    if (!/^\d+$/.test(solution) || Number(solution) < 1 || Number(solution) > lines.length) {
      throw new InputError(
        `${solutionPath}: ${JSON.stringify(solution.slice(0, 20))} is not a line of its task's ${lines.length}`,
      );
    }
    const source = lines.join('\n');
    counts.kept++;
    const id = `${basename(resolve(dataset))}-${basename(name, '.txt')}`;
    yield DataRecord.create({
      file: { id, project: projectOf(source), source, buggyLines: [Number(solution)], fixedLines: [fixed] },
    });
  }
}

/** Files at the same path in both folders. Where they lie in folders, the first one names the project. */
async function* pairRecords(
  beforeFolder: string,
  afterFolder: string,
  counts: Counts,
): AsyncGenerator<DataRecord, void> {
  const parser = await JavaParser.load();
  await namesIn(afterFolder);
  const { files, skipped } = await findJavaFiles([beforeFolder]);
  drop(counts, 'unreadable', skipped.length);
  for (const file of files) {
    const parts = relative(beforeFolder, file.path).split(sep);
    const afterPath = join(afterFolder, ...parts);
    const pair = existsSync(afterPath)
      ? await Promise.all([file.path, afterPath].map(readSourceFile)).catch(messageOf)
      : 'no after version';
    const labelled = typeof pair === 'string' ? pair : labelChange(pair[0], pair[1], parser);
    if (typeof labelled === 'string') {
      drop(counts, labelled);
      continue;
    }
    counts.kept++;
    const path = parts.join('/');
    yield DataRecord.create({
      file: {
        id: path,
        path,
        project: parts.length > 1 ? parts[0] : '',
        source: splitLines(pair[0]).join('\n'),
        ...labelled,
      },
    });
  }
}

type Layout = { pair: [before: string, after: string] } | { codRep: string[] } | { lineDp: Release[] };

async function layoutOf(folder: string, afterFolder: string | undefined): Promise<Layout> {
  const lineDp = await findReleases(folder, afterFolder);
  if (lineDp) return { lineDp };
  if (afterFolder !== undefined) return { pair: [folder, afterFolder] };
  const names = await namesIn(folder);
  if (names.includes('before') && names.includes('after'))
    return { pair: [join(folder, 'before'), join(folder, 'after')] };
  const parent = names.includes('Datasets') ? join(folder, 'Datasets') : folder;
  const codRep = [parent, ...(await namesIn(parent)).map((name) => join(parent, name))].filter((each) =>
    existsSync(join(each, 'Tasks')),
  );
  if (codRep.length === 0)
    throw new InputError(
      `${folder}: holds neither Tasks and Solutions (CodRep) nor before and after, nor File-level and Line-level (LineDP)`,
    );
  return { codRep };
}

/** Every file that `importRecords` may read. */
export async function filesToImport(folder: string, afterFolder: string | undefined): Promise<string[]> {
  const layout = await layoutOf(folder, afterFolder);
  if ('pair' in layout) return (await findJavaFiles(layout.pair)).files.map(({ path }) => path);
  if ('lineDp' in layout) return layout.lineDp.flatMap(({ fileTable, lineTable }) => [fileTable, lineTable]);
  const files = layout.codRep.map(async (dataset) =>
    (await tasksIn(dataset)).flatMap((name) =>
      ['Tasks', 'Solutions'].map((part) => join(dataset, part, name)),
    ),
  );
  return (await Promise.all(files)).flat();
}

/** Converts CodRep's layout, LineDP's or a before/after pair, whichever the folders are. Counts what it keeps and drops. */
export async function* importRecords(
  folder: string,
  afterFolder: string | undefined,
  counts: Counts,
  options: TextOptions = {},
): AsyncGenerator<DataRecord, void> {
  const layout = await layoutOf(folder, afterFolder);
  if ('pair' in layout) return yield* pairRecords(...layout.pair, counts);
  if ('lineDp' in layout)
    for (const release of layout.lineDp) yield* releaseRecords(release, counts, options);
  else for (const dataset of layout.codRep) yield* codRepRecords(dataset, counts);
}
