import { join } from 'node:path';
import { readRecords, writeRecords } from '@faultline/datasets';
import type { DataRecord } from '@faultline/proto';
import { Random } from '@faultline/random';

/** A Maven project, which is only read, and test classes of it of which some fail. */
export interface RedBuild {
  project: string;
  tests: string[];
}

export interface QuixBugs {
  /** A checkout, which is only read. */
  folder: string;
  /** All of them, if empty. */
  programs: string[];
  /** Seconds of search for each. */
  maxTime: number;
}

/** What every group of measurements is given. */
export class Workbench {
  constructor(
    private readonly data: string,
    /** Removed at the end. */
    readonly scratch: string,
    /** What `growth` tokenizes and trains. */
    readonly preset: string,
    /** Full clones of Java projects, which are only read. */
    readonly repositories: string[],
    readonly redBuild?: RedBuild,
    readonly quixBugs?: QuixBugs,
  ) {}

  get home(): string {
    return join(this.scratch, 'home');
  }

  pathOf(split: string): string {
    return join(this.data, `rows-${split}.jsonl.br`);
  }

  /** In an order that is random, and the same every time. */
  async rowsOf(split: string): Promise<DataRecord[]> {
    const records: DataRecord[] = [];
    for await (const { record } of readRecords(this.pathOf(split), { labelled: true })) records.push(record);
    return new Random('bench').shuffle(records);
  }

  /** Returns the file's path. */
  async save(name: string, records: DataRecord[]): Promise<string> {
    const path = join(this.scratch, `${name}.jsonl`);
    await writeRecords(path, streamOf(records));
    return path;
  }
}

export async function* streamOf<T>(items: T[]): AsyncGenerator<T> {
  yield* items;
}
