import { readdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { InputError } from '@faultline/errors';
import { splitLines } from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import { MAX_RECORD_BYTES } from '../readers/limits';
import type { TextOptions } from '../readers/text';
import type { FileRow, LineRow } from './line-dp-tables';
import { type Counts, drop } from './mine';

export interface Release {
  name: string;
  fileTable: string;
  lineTable: string;
}

const LEVELS = [/^file[-_ ]?level$/i, /^line[-_ ]?level$/i];
const TABLE_ENDING = /(_ground-truth-files_dataset|_defective_lines_dataset)?\.[ct]sv(\.(gz|br|zip))?$/i;
/** Where the benchmarks' repositories keep the two folders. */
const PARENTS = ['.', 'Dataset', 'original', 'datasets/original'];

const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

async function levelFoldersOf(folder: string, second: string | undefined): Promise<string[] | undefined> {
  if (second !== undefined) {
    const given = LEVELS.flatMap((level) =>
      [folder, second].filter((path) => level.test(basename(resolve(path)))),
    );
    return given.length === 2 ? given : undefined;
  }
  for (const parent of PARENTS.map((name) => join(folder, name))) {
    const names = await namesIn(parent);
    const found = LEVELS.flatMap((level) => names.find((name) => level.test(name)) ?? []);
    if (found.length === 2) return found.map((name) => join(parent, name));
  }
  return undefined;
}

async function tablesByRelease(folder: string): Promise<Map<string, string>> {
  const tables = new Map<string, string>();
  for (const name of await namesIn(folder)) {
    if (name.startsWith('.') || !TABLE_ENDING.test(name)) continue;
    const release = name.replace(TABLE_ENDING, '');
    if (tables.has(release)) throw new InputError(`${folder}: holds two tables of ${release}`);
    tables.set(release, join(folder, name));
  }
  if (tables.size === 0) throw new InputError(`${folder}: holds no CSV table`);
  return tables;
}

/** Undefined unless the folders are in LineDP's layout. */
export async function findReleases(folder: string, second?: string): Promise<Release[] | undefined> {
  const folders = await levelFoldersOf(folder, second);
  if (!folders) return undefined;
  const [files, lines] = await Promise.all(folders.map(tablesByRelease));
  const names = [...new Set([...files.keys(), ...lines.keys()])];
  return names
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => {
      const [fileTable, lineTable] = [files.get(name), lines.get(name)];
      if (fileTable && lineTable) return { name, fileTable, lineTable };
      throw new InputError(
        `${folders[fileTable ? 1 : 0]}: has no table to go with ${fileTable ?? lineTable}`,
      );
    });
}

/** The tables may count lines as git does, to which a lone carriage return ends none. */
function lineOf({ line, code }: LineRow, source: string, lines: string[]): number {
  if (lines[line - 1]?.trim() === code.trim()) return line;
  const byGit = source.split('\n');
  if (byGit[line - 1]?.trim() !== code.trim()) return line;
  return splitLines([...byGit.slice(0, line - 1), 'x'].join('\n')).length;
}

/** Or else why the file cannot be used. */
function labelled(
  { isBuggy, source }: FileRow,
  named: LineRow[],
): { source: string; buggyLines: number[] } | string {
  // To call all its lines clean would be false.
  if (isBuggy && named.length === 0) return 'buggy, but no line is named';
  if (Buffer.byteLength(source) > MAX_RECORD_BYTES) return 'too large';
  const lines = splitLines(source);
  const buggyLines = [...new Set(named.map((row) => lineOf(row, source, lines)))].sort((a, b) => a - b);
  if (buggyLines.some((line) => line > lines.length)) return 'a buggy line is past the end';
  return { source: source.replace(/\r\n?/g, '\n'), buggyLines };
}

/** Every file of a release, clean ones too. */
export async function* releaseRecords(
  { name, fileTable, lineTable }: Release,
  counts: Counts,
  options: TextOptions,
): AsyncGenerator<DataRecord, void> {
  const { readFileLevel, readLineLevel } = await import('./line-dp-tables');
  const named = new Map<string, LineRow[]>();
  for (const row of await readLineLevel(lineTable, options)) {
    if (!named.get(row.path)?.push(row)) named.set(row.path, [row]);
  }
  const project = name.replace(/-v?\d.*$/, '');
  const seen = new Set<string>();
  for (const row of await readFileLevel(fileTable, options)) {
    const { path } = row;
    const file = seen.has(path) ? 'listed twice' : labelled(row, named.get(path) ?? []);
    seen.add(path);
    if (typeof file === 'string') {
      drop(counts, file);
      continue;
    }
    counts.kept++;
    yield DataRecord.create({ file: { id: `${name}/${path}`, project, path, ...file } });
  }
  drop(counts, 'not in the File-level table', [...named.keys()].filter((path) => !seen.has(path)).length);
}
