import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { replaceFile, sha256 } from '@faultline/disk';
import { installedVersion } from '@faultline/installation';
import type { Build } from '../tools/build-model';
import { type Baseline, sourceSetsOf, takeBaseline } from './baseline';
import { bytesOf, digestOf, statusOf } from './file-lists';
import { findBuild } from './find-build';
import { BuildLayout } from './layout';

const FORMAT_VERSION = 1;

export interface Question {
  /** The layout's, from before the tool ran. */
  fingerprint: string;
  /** The folders of the modules that were compiled. Missing if all were. */
  wanted?: string[];
  askedAtMs: number;
}

export interface Answer extends Question {
  id: string;
  build: Build;
  baseline: Baseline;
  /** The state of each jar, program and output folder that the build names. */
  needs: Record<string, string>;
}

function stateOf(path: string): string {
  const status = statusOf(path);
  if (!status) return 'missing';
  return status.isFile() ? `${status.size} ${status.mtimeMs}` : 'folder';
}

function needsOf(build: Build): Answer['needs'] {
  const paths = [
    build.asm,
    ...sourceSetsOf(build).flatMap(({ outputs, classPath }) => [...outputs, ...classPath]),
    ...build.modules.flatMap(({ javaHome, tests }) => [
      join(javaHome, 'release'),
      ...(tests ? [tests.java, ...tests.classPath] : []),
    ]),
  ];
  return Object.fromEntries([...new Set(paths)].map((path) => [path, stateOf(path)]));
}

/** The last answer of one build's tool. A file that is damaged, or of another version, is no answer. */
export class Memory {
  readonly folder: string;
  private readonly file: string;

  constructor(cacheFolder: string, root: string) {
    this.folder = join(
      cacheFolder,
      `projects-v${FORMAT_VERSION}`,
      digestOf(`${installedVersion()} ${root}`).slice(0, 24),
    );
    this.file = join(this.folder, 'answer');
  }

  /** Whether or not it still holds. */
  last(): Answer | undefined {
    const bytes = bytesOf(this.file);
    const body = bytes.subarray(bytes.indexOf('\n') + 1);
    const isWhole = bytes.subarray(0, bytes.indexOf('\n')).toString() === sha256(body);
    return isWhole ? (JSON.parse(body.toString()) as Answer) : undefined;
  }

  keep(question: Question, build: Build, layout: BuildLayout): Promise<void> {
    return this.write(question, build, takeBaseline(build, layout, question.askedAtMs));
  }

  /** For an answer that came from a copy, and says nothing of the project's own classes. */
  keepUncompiled(fingerprint: string, build: Build): Promise<void> {
    return this.write({ fingerprint, wanted: [], askedAtMs: Date.now() }, build, {
      watched: [],
      inputs: {},
      outputs: {},
    });
  }

  private async write(question: Question, build: Build, baseline: Baseline): Promise<void> {
    const answer: Answer = { ...question, id: randomUUID(), build, baseline, needs: needsOf(build) };
    const body = JSON.stringify(answer);
    await replaceFile(this.file, Buffer.from(`${sha256(Buffer.from(body))}\n${body}`));
  }
}

export const stillHolds = (answer: Answer, fingerprint: string): boolean =>
  answer.fingerprint === fingerprint &&
  Object.entries(answer.needs).every(([path, state]) => stateOf(path) === state || state === 'missing');

/** Runs nothing, so the classes may be older than their sources, and some modules may be missing. */
export async function rememberedBuild(folder: string, cacheFolder: string): Promise<Build | undefined> {
  const location = findBuild(folder);
  if (!location) return undefined;
  const answer = new Memory(cacheFolder, location.root).last();
  return answer && stillHolds(answer, new BuildLayout(location).fingerprint()) ? answer.build : undefined;
}
