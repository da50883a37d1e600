import { lstat, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing } from '@faultline/disk';
import { Failure } from '@faultline/errors';
import { tableText } from '@faultline/reports';
import type { CommonOptions } from '../program/options';
import { removeEach, type RemoveOptions } from '../removal';
import { settingsOf } from '../settings';
import { printResult } from '../terminal/output';

/** Where commands leave files in the home folder, beside the store and the log. */
const FOLDERS = ['reports', 'sweeps', 'mined', 'demo'];

async function namesIn(home: string): Promise<string[]> {
  const names = FOLDERS.map(async (folder) =>
    ((await unlessMissing(readdir(join(home, folder)))) ?? []).sort().map((name) => `${folder}/${name}`),
  );
  return (await Promise.all(names)).flat();
}

export async function list(options: CommonOptions): Promise<void> {
  const { home } = settingsOf(options);
  const reports = await Promise.all(
    (await namesIn(home)).map(async (name) => {
      const path = join(home, name);
      return { name, path, modified_at: (await lstat(path)).mtime.toISOString() };
    }),
  );
  const rows = reports.map(({ name, path, modified_at }) => [name, modified_at, path]);
  await printResult(options.format, { reports }, () =>
    tableText({ head: ['Name', 'Modified', 'Path'], rows }),
  );
}

export async function remove(named: string[], options: RemoveOptions): Promise<void> {
  const { home } = settingsOf(options);
  const names = await namesIn(home);
  await removeEach(named, options, {
    all: () => Promise.resolve(names),
    async remove(name) {
      // Only what is listed, so that no name can lead out of the home folder.
      if (!names.includes(name)) throw new Failure('not-found', `there is no ${name} in "faultline reports"`);
      await rm(join(home, name), { recursive: true, force: true });
      return [name];
    },
  });
}
