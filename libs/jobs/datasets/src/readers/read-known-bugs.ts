import { dirname, resolve } from 'node:path';
import { InputError } from '@faultline/errors';
import { z } from 'zod';
import { readBytes } from './bytes';
import { readJsonLines } from './json';
import { decodeText } from './text';

const schema = z.object({
  /** A checkout in which the bug makes tests fail. */
  folder: z.string(),
  /** Bugs of one project are held out together. */
  project: z.string(),
  tests: z.array(z.string()).default([]),
  /** The faulty file, from the folder, and its faulty lines. */
  path: z.string(),
  lines: z.array(z.int().positive()).min(1),
});

export type KnownBug = z.infer<typeof schema>;

/** Reads JSON Lines. Folders count from the file's own, and come back absolute. */
export async function readKnownBugs(path: string): Promise<KnownBug[]> {
  const bugs: KnownBug[] = [];
  for await (const { place, value, problem } of readJsonLines(decodeText(readBytes(path), path, {}), path)) {
    const { data, error } = schema.safeParse(value);
    const issue = error?.issues[0];
    if (!data)
      throw new InputError(
        `${path}, ${place}: ${problem ?? `${issue?.path.join('.') || 'the record'}: ${issue?.message}`}`,
      );
    bugs.push({ ...data, folder: resolve(dirname(path), data.folder) });
  }
  if (bugs.length === 0) throw new InputError(`${path} holds no records`);
  return bugs;
}
