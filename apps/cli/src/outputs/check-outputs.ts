import { existsSync } from 'node:fs';
import { destinationOf, fileIdentityOf, isWithin } from '@faultline/disk';
import { InputError } from '@faultline/errors';

export interface Output {
  path: string;
  /** The flag that chooses another place. */
  flag: string;
}

export interface FileUse {
  /** "-" is standard input. */
  inputs: string[];
  outputs: Output[];
  /** The files that are read from folders. Asked for only if an output is there already. */
  findInputs?: () => Promise<string[]>;
  /** Folders that are read as a whole, such as git's own. */
  closedFolders?: string[];
}

const [STDIN, STDOUT] = [0, 1];

/** Refuses a command that would write over one of its inputs, or write two outputs to one file. */
export async function checkOutputs({
  inputs,
  outputs,
  findInputs,
  closedFolders = [],
}: FileUse): Promise<void> {
  const mayReplace = outputs.some(({ path }) => existsSync(destinationOf(path)));
  const taken = new Map<string | undefined, string>();
  for (const path of [...((mayReplace && (await findInputs?.())) || []), ...inputs]) {
    if (path === '-') taken.set(fileIdentityOf(STDIN), 'the file on standard input');
    else taken.set(fileIdentityOf(path), `the input ${path}`);
  }
  const claim = (file: string | number, name: string, advice: string): void => {
    const identity = fileIdentityOf(file);
    if (identity !== undefined && taken.has(identity))
      throw new InputError(`${name} would overwrite ${taken.get(identity)}: ${advice}`);
    taken.set(identity, name);
  };
  claim(STDOUT, 'standard output', 'redirect it to another file');
  for (const { path, flag } of outputs) {
    const advice = `give another ${flag}`;
    claim(path, `the output ${path}`, advice);
    const closed = closedFolders.find((folder) => isWithin(destinationOf(folder), destinationOf(path)));
    if (closed) throw new InputError(`the output ${path} is inside ${closed}, which is an input: ${advice}`);
  }
}
