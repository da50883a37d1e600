import { stat } from 'node:fs/promises';
import { basename, relative, resolve } from 'node:path';
import { InputError } from '@faultline/errors';
import { findJavaFiles, isJavaPath, readSourceFile } from '@faultline/java';
import { type DataRecord, SourceFile } from '@faultline/proto';

/** Whether a path is a folder or a Java file, and so no data file. */
export async function isJavaTree(path: string): Promise<boolean> {
  return isJavaPath(path) || (path !== '-' && (await stat(path)).isDirectory());
}

/** Each Java file under `root`, as a record without labels. What cannot be read is left out with a warning. */
export async function* readJavaTree(
  root: string,
  warn: (message: string) => void,
): AsyncGenerator<{ record: DataRecord }> {
  const { files, skipped } = await findJavaFiles([root]);
  for (const { path, reason } of skipped) warn(`skipped ${path}: ${reason}`);
  if (files.length === 0) throw new InputError(`${root}: the folder holds no Java files`);
  const project = basename(resolve(root));
  for (const { path } of files) {
    const source = await readSourceFile(path).catch((error: InputError) =>
      warn(`skipped ${path}: ${error.message}`),
    );
    if (source === undefined) continue;
    yield {
      record: {
        file: SourceFile.create({ project, path: relative(root, path) || path, source }),
        origin: path,
      },
    };
  }
}
