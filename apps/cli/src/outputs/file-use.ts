import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { FileUse, Output } from './check-outputs';

/** The options that name files, whichever command has them. */
export interface FileOptions {
  train?: string[];
  valid?: string[];
  test?: string[];
  data?: string;
  embeddings?: string;
  config?: string;
  commits?: string;
  weights?: string;
  ranker?: string;
  trace?: string;
  model?: string | string[];
  repo?: string;
  home?: string;
  out?: string;
  skipBad?: boolean;
  rejects?: string;
}

export const DEFAULT_REJECTS = 'rejects.jsonl';
export const SPLIT_FILES = ['train.jsonl', 'valid.jsonl', 'test.jsonl', 'dropped.jsonl'];
export const REPORT_FILES = ['metrics.json', 'roc.svg', 'roc.png', 'report.html'];
export const SWEEP_FILES = [...REPORT_FILES, 'sweep.csv', 'sweep.html'];

/** What a command writes into the folder --out. For any other, --out is a file. */
const FILES_IN_OUT: Record<string, string[] | undefined> = {
  split: SPLIT_FILES,
  run: REPORT_FILES,
  evaluate: REPORT_FILES,
  sweep: SWEEP_FILES,
};
const READS_ITS_ARGUMENTS = ['scan', 'predict', 'stats', 'split', 'sweep', 'inject', 'learn-fixes'];
const USES_STORE = ['predict', 'tokenize', 'run', 'evaluate', 'sweep', 'refit', 'learn-fixes'];

export const outputsIn = (folder: string, names: string[], flag: string): Output[] =>
  names.map((name) => ({ path: join(folder, name), flag }));

function filesOfExportedModel(model: string): string[] {
  try {
    return /^\.|[\\/]/.test(model) ? readdirSync(model).map((name) => join(model, name)) : [];
  } catch {
    return [];
  }
}

async function javaFilesIn(roots: string[]): Promise<string[]> {
  const { findJavaFiles } = await import('@faultline/java');
  return (await findJavaFiles(roots)).files.map(({ path }) => path);
}

async function gitFolderOf(folder: string): Promise<string> {
  const { Repository } = await import('@faultline/git');
  return (await Repository.open(folder)).text(['rev-parse', '--absolute-git-dir']);
}

async function storeFoldersOf({ home }: FileOptions): Promise<string[]> {
  const { readSettings } = await import('@faultline/config');
  const settings = readSettings({ home }, process.env, () => undefined);
  return ['store', 'log'].map((name) => join(settings.home, name));
}

/** What a command reads and writes, as far as its command line tells. */
export async function fileUseOf(command: string, args: string[], options: FileOptions): Promise<FileUse> {
  const { train, valid, test, data, embeddings, config, commits, weights, ranker, model, repo, out } =
    options;
  const inputs = [
    READS_ITS_ARGUMENTS.includes(command) ? args : [],
    command === 'complete' ? args.map((place) => place.replace(/:\d+:\d+$/, '')) : [],
    command === 'locate' || command === 'fix' ? [options.trace] : (test ?? []),
    [train, valid, data, embeddings, config, commits, weights, ranker].flat(),
    [model ?? []].flat().flatMap(filesOfExportedModel),
  ]
    .flat()
    .filter((path) => path !== undefined);
  const outputs: Output[] = [];
  if (out !== undefined) {
    const names = FILES_IN_OUT[command];
    outputs.push(...(names ? outputsIn(out, names, '--out') : [{ path: out, flag: '--out' }]));
  }
  if (options.skipBad) outputs.push({ path: options.rejects ?? DEFAULT_REJECTS, flag: '--rejects' });
  if (outputs.length === 0) return { inputs, outputs };

  const repositories = command === 'mine' || command === 'refit' ? args : repo === undefined ? [] : [repo];
  const splitFolders = [train ?? [], valid ?? [], test ?? []].flat().filter((path) => existsSync(`${path}/`));
  return {
    inputs,
    outputs,
    findInputs: async () =>
      command === 'import'
        ? (await import('@faultline/datasets')).filesToImport(args[0], args[1])
        : javaFilesIn(command === 'inject' ? args : [...repositories, ...splitFolders]),
    closedFolders: [
      // The command itself says best why a folder is no repository.
      ...(await Promise.all(repositories.map((folder) => gitFolderOf(folder).catch(() => [])))).flat(),
      ...(USES_STORE.includes(command) ? await storeFoldersOf(options) : []),
    ],
  };
}
