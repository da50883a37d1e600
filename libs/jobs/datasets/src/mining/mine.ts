import { InputError } from '@faultline/errors';
import {
  BlobReader,
  type Change,
  type Commit,
  ONLY_JAVA,
  parseChanges,
  readCommits,
  type Repository,
} from '@faultline/git';
import { isRevert, saysFix } from '@faultline/history';
import {
  decodeWithinLimit,
  isGeneratedPath,
  isGeneratedSource,
  isTestPath,
  JavaParser,
  MAX_SOURCE_BYTES,
  splitLines,
} from '@faultline/java';
import { DataRecord } from '@faultline/proto';
import { labelChange } from './label-change';
import { projectOf } from './project-name';

export interface MiningOptions {
  /** Replaces the rule for what a fix's message looks like. */
  pattern?: RegExp;
  /** Replaces messages altogether. */
  commits?: string[];
  maxFiles: number;
  maxLines: number;
  includeTests?: boolean;
  /** Of a merge whose branch has fixes of its own, label the other files too. */
  includeMerges?: boolean;
  includeReverts?: boolean;
  onProgress?(done: number, total: number): void;
}

export interface Counts {
  kept: number;
  dropped: Record<string, number>;
}

/** Every commit is counted once, and so is every Java file of the fixes that were looked into. */
export interface MiningSummary {
  commits: Counts;
  files: Counts;
  buggy_lines: number;
}

type Fix = Pick<Commit, 'id' | 'parents'> & { time: string };

type Labelled = { source: string; buggyLines: number[] };

interface Labelling {
  label: (change: Change) => Promise<Labelled | string>;
  project: string;
  fixes: Map<string, Fix>;
}

const ON_ITS_BRANCH = 'fixed on its branch';

const timeOf = (seconds: number): string => new Date(1000 * seconds).toJSON()?.replace('.000', '') ?? '';

export function drop({ dropped }: Counts, reason: string, count = 1): void {
  if (count > 0) dropped[reason] = (dropped[reason] ?? 0) + count;
}

export class Miner {
  readonly summary: MiningSummary = {
    commits: { kept: 0, dropped: {} },
    files: { kept: 0, dropped: {} },
    buggy_lines: 0,
  };

  constructor(
    private readonly repository: Repository,
    private readonly options: MiningOptions,
  ) {}

  /** Oldest first. The summary is complete once the records have been read. */
  async *records(): AsyncGenerator<DataRecord> {
    if (!(await this.repository.commitOf('HEAD')) && !this.options.commits)
      throw new InputError(`${this.repository.folder}: HEAD has no commits`);
    const fixes = await this.findFixes();
    const [parser, project] = [await JavaParser.load(), await projectOf(this.repository)];
    const blobs = new BlobReader(this.repository, MAX_SOURCE_BYTES);
    let done = 0;
    try {
      for await (const [fix, changes] of this.changesOf(fixes)) {
        const label = (change: Change): Promise<Labelled | string> => labelFile(change, blobs, parser);
        const records = await this.recordsOf(fix, changes, { label, project, fixes });
        if (typeof records === 'string') drop(this.summary.commits, records);
        else yield* records;
        this.options.onProgress?.(++done, fixes.size);
      }
    } finally {
      blobs.close();
    }
  }

  private async findFixes(): Promise<Map<string, Fix>> {
    const fixes = new Map<string, Fix>();
    const listed = this.options.commits?.join('\n');
    const which = listed === undefined ? ['HEAD'] : ['--no-walk', '--stdin'];
    for await (const commit of readCommits(this.repository, which, listed)) {
      const reason = this.reasonToPassOver(commit);
      if (reason) drop(this.summary.commits, reason);
      else fixes.set(commit.id, { id: commit.id, parents: commit.parents, time: timeOf(commit.seconds) });
    }
    return fixes;
  }

  private reasonToPassOver({ message, parents }: Commit): string | undefined {
    const { pattern, commits, includeReverts } = this.options;
    if (isRevert(message) && !includeReverts) return 'revert';
    if (!commits && !(pattern ? pattern.test(message) : saysFix(message)))
      return parents.length > 1 ? 'merge' : 'not a fix';
    return parents.length === 0 ? 'no parent' : undefined;
  }

  /** Each fix against its first parent, all through one git process. */
  private async *changesOf(fixes: Map<string, Fix>): AsyncGenerator<[Fix, Change[]]> {
    const input = [...fixes.values()].map(({ id, parents }) => `${id} ${parents[0]}\n`).join('');
    const args = [
      'diff-tree',
      '--stdin',
      '--always',
      '-r',
      '--raw',
      '-z',
      '--no-abbrev',
      '-M',
      '-l1000',
      ...ONLY_JAVA,
    ];
    let current: [Fix, Change[]] | undefined;
    for await (const item of parseChanges(this.repository.fields(args, input))) {
      if (typeof item !== 'string') {
        current?.[1].push(item);
        continue;
      }
      if (current) yield current;
      const fix = fixes.get(item.trim());
      if (!fix) throw new Error(`git answered for a commit that was not asked about: ${item.slice(0, 60)}`);
      current = [fix, []];
    }
    if (current) yield current;
  }

  /** The files that a merge's branch changed in fixes of its own, which must not count twice. */
  private async fixedOnBranchOf({ parents }: Fix, fixes: Map<string, Fix>): Promise<Set<string>> {
    const paths = new Set<string>();
    if (parents.length < 2) return paths;
    const merged = await this.repository.text(['rev-list', ...parents.slice(1), `^${parents[0]}`, '--']);
    const inner = merged.split('\n').flatMap((id) => fixes.get(id) ?? []);
    if (inner.length === 0) return paths;
    for await (const [, changes] of this.changesOf(new Map(inner.map((fix) => [fix.id, fix]))))
      for (const { path, oldPath } of changes) paths.add(path).add(oldPath);
    return paths;
  }

  /** Or why the commit gives none. */
  private async recordsOf(
    fix: Fix,
    all: Change[],
    { label, project, fixes }: Labelling,
  ): Promise<DataRecord[] | string> {
    const { summary, options } = this;
    const { id: commit, time } = fix;
    if (all.length === 0) return 'no Java files';
    const changes = all.filter(({ path }) => options.includeTests || !isTestPath(path));
    drop(summary.files, 'test', all.length - changes.length);
    const dropAsSweeping = (files: number): string => {
      drop(summary.files, 'sweeping', files);
      return 'sweeping';
    };
    if (changes.length > options.maxFiles) return dropAsSweeping(changes.length);

    const fixedOnBranch = changes.length > 0 ? await this.fixedOnBranchOf(fix, fixes) : new Set<string>();
    const isCounted = ({ path, oldPath }: Change): boolean =>
      fixedOnBranch.has(path) || fixedOnBranch.has(oldPath);
    if (!options.includeMerges && changes.some(isCounted)) {
      drop(summary.files, ON_ITS_BRANCH, changes.length);
      return 'merge';
    }

    const records: DataRecord[] = [];
    for (const change of changes) {
      const file = isCounted(change) ? ON_ITS_BRANCH : await label(change);
      const names = {
        id: `${commit.slice(0, 12)}:${change.oldPath}`,
        project,
        path: change.oldPath,
      };
      if (typeof file === 'string') drop(summary.files, file);
      else records.push(DataRecord.create({ file: { ...file, ...names, commit, time } }));
    }
    const lines = records.reduce((sum, { file }) => sum + (file?.buggyLines.length ?? 0), 0);
    if (lines === 0) return 'no buggy lines';
    if (lines > options.maxLines) return dropAsSweeping(records.length);
    summary.commits.kept++;
    summary.files.kept += records.length;
    summary.buggy_lines += lines;
    return records;
  }
}

async function labelFile(change: Change, blobs: BlobReader, parser: JavaParser): Promise<Labelled | string> {
  if (!/^[MR]$/.test(change.status) || !change.isRegularFile) return 'added or deleted';
  const versions: (string | undefined)[] = [];
  for (const id of [change.oldBlob, change.newBlob]) {
    const { size, bytes } = await blobs.read(id);
    versions.push(await decodeWithinLimit(size, async () => bytes).catch(() => undefined));
  }
  const [before, after] = versions;
  if (before === undefined || after === undefined) return 'binary or too large';
  if (isGeneratedPath(change.path) || isGeneratedSource(before)) return 'generated';
  const labelled = labelChange(before, after, parser);
  return typeof labelled === 'string' ? labelled : { source: splitLines(before).join('\n'), ...labelled };
}
