import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { createRepository, temporaryFolder } from '@faultline/testing';
import { beforeAll, expect, it } from 'vitest';
import { plantedSplits } from '../support/rows';

const folder = temporaryFolder();
const splits = plantedSplits(folder, 100);
const shell = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, FAULTLINE_HOME: temporaryFolder() },
  });

/** Returns the folder of its commands. */
function install(what: string, ...flags: string[]) {
  const prefix = temporaryFolder();
  shell(prefix, 'npm', 'install', '--prefix', prefix, '--no-audit', '--no-fund', ...flags, what);
  return join(prefix, flags.includes('--global') ? 'bin' : 'node_modules/.bin');
}

function expectWorking(node: string, commands: string) {
  const faultline = (...args: string[]) =>
    JSON.parse(shell(folder, node, join(commands, 'faultline'), ...args, '--format', 'json'));
  expect(faultline('scan', installedPath('examples/java'), '--top', '3').findings).toHaveLength(3);
  expect(faultline('run', ...splits, '--name', 'packed')).toMatchObject({
    model: 'packed@1',
    test: { records: 80 },
  });
}

// A copy, so that the git URL has uncommitted work too.
const copy = createRepository();
let fromTarball: string;

beforeAll(() => {
  const files = shell(installedPath(), 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
    .split('\0')
    .filter(Boolean);
  for (const file of files) cpSync(installedPath(file), join(copy.folder, file));
  copy.commit('copy');

  shell(copy.folder, 'npm', 'pack', '--pack-destination', folder);
  fromTarball = install(
    join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.tgz')),
    ),
    '--global',
  );
});

it.each([20, 22, 24])('the tarball scans and trains on Node %i', (major) => {
  const node = process.version.startsWith(`v${major}.`)
    ? process.execPath
    : join(install(`node-${process.platform}-${process.arch}@${major}`), 'node');
  expect(shell(folder, node, '--version')).toMatch(`v${major}.`);
  expectWorking(node, fromTarball);
});

it.each(['--no-global', '--global'])('installs from a git URL with %s', (flag) => {
  expectWorking(process.execPath, install(`git+file://${copy.folder}`, flag));
});
