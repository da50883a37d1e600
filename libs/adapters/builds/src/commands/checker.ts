import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { destinationOf, isWithin } from '@faultline/disk';
import { InputError } from '@faultline/errors';
import { WITHOUT_LOCATION } from '@faultline/git';
import { removeTree } from './leftovers';
import type { CheckOutcome } from './messages';
import { ProjectCopy } from '../copies/project-copy';
import type { Relocate } from '../copies/relocation';
import { WatchdogProcess } from './watchdog-process';

const KEPT_OUTPUT_CHARACTERS = 64_000;

export interface CheckPlan {
  /** For the shell. It passes by exiting with 0. */
  command: string;
  /** The file that is varied. Without a `root`, it is a relative path in a folder that holds nothing else. */
  path: string;
  /** The project, which is copied. */
  root?: string;
  /** The folder in whose counterpart the command runs. It is the root unless given. */
  cwd?: string;
  onWarning?: (message: string) => void;
  signal?: AbortSignal;
}

interface TryFolder {
  file: string;
  cwd: string;
  relocate: Relocate;
  contentFor(bytes: Buffer): Buffer;
  restore(): Promise<void>;
}

function emptyFolder({ path }: CheckPlan, scratch: string): TryFolder {
  const cwd = join(scratch, 'copy');
  const file = join(cwd, path);
  if (isAbsolute(path) || !isWithin(cwd, dirname(file)))
    throw new InputError(`${path}: the file to check needs a relative path that stays inside its folder`);
  async function restore(): Promise<void> {
    removeTree(cwd);
    mkdirSync(dirname(file), { recursive: true });
  }
  return { file, cwd, relocate: (text) => text, contentFor: (bytes) => bytes, restore };
}

async function copiedProject(plan: CheckPlan, root: string, scratch: string): Promise<TryFolder> {
  const { command, path, cwd = root, onWarning = () => undefined, signal } = plan;
  const copy = await ProjectCopy.plan(root, scratch, onWarning, signal);
  const counterpartOf = (given: string): string => {
    const real = destinationOf(resolve(given));
    if (!copy.holds(real))
      throw new InputError(`${given} is not in the project's folder, ${root}: see --root`);
    return copy.pathOf(real);
  };
  if (/[\s'"$&;()]/.test(scratch) && copy.relocate(command) !== command)
    throw new InputError(
      `the command names ${root}, and the shell would misread the copy's path, ${scratch}: use relative paths, or another TMPDIR`,
    );
  return {
    file: counterpartOf(path),
    cwd: counterpartOf(cwd),
    relocate: copy.relocate,
    contentFor: (bytes) => copy.contentFor(bytes),
    restore: () => copy.restore(signal),
  };
}

/** Runs a command on versions of one file, each time in a fresh copy, and leaves no process or file behind. */
export class Checker {
  private constructor(
    private readonly command: string,
    private readonly folder: TryFolder,
    private readonly watchdog: WatchdogProcess,
  ) {}

  static async open(plan: CheckPlan): Promise<Checker> {
    const watchdog = await WatchdogProcess.start();
    try {
      const folder =
        plan.root === undefined
          ? emptyFolder(plan, watchdog.scratch)
          : await copiedProject(plan, plan.root, watchdog.scratch);
      return new Checker(plan.command, folder, watchdog);
    } catch (error) {
      await watchdog.close();
      throw error;
    }
  }

  /** One at a time. `content` is the whole file. */
  async run(content: string | Uint8Array, timeoutMs: number): Promise<CheckOutcome> {
    const { file, cwd, relocate, contentFor, restore } = this.folder;
    await restore();
    // The old one may be read-only.
    rmSync(file, { force: true });
    writeFileSync(file, contentFor(Buffer.from(content)));
    const inherited = Object.entries(process.env).map(
      ([name, value = '']) => [name, relocate(value)] as const,
    );
    const env = { ...Object.fromEntries(inherited), ...WITHOUT_LOCATION, PWD: cwd };
    return this.watchdog.run({
      command: relocate(this.command),
      cwd,
      env,
      timeoutMs,
      keptCharacters: KEPT_OUTPUT_CHARACTERS,
    });
  }

  /** Also ends a run that is under way, which then rejects. */
  close(): Promise<void> {
    return this.watchdog.close();
  }
}
