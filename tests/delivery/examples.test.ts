import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { createRepository, writeTree } from '@faultline/testing';
import { beforeAll, expect, it } from 'vitest';
import { createCli } from '../support/cli';

const cli = createCli();
const FILE = installedPath('examples/java/unseen/Invoice.java');
let address: string;

beforeAll(async () => {
  ({ address } = await cli.serve(['inference']));
});

it.each(['typescript', 'python', 'java'])(
  'the %s client gets the lines that scan ranks first',
  async (language) => {
    const output = execFileSync(installedPath('examples/clients', language, 'run'), [address, FILE], {
      encoding: 'utf8',
    });
    const { model, findings } = await cli.json(['scan', '--no-history', FILE, '--top', '5']);
    expect(output.trim().split('\n').slice(-6)).toEqual([
      model,
      ...findings.map(({ line, score }) => `${line} ${score.toFixed(4)}`),
    ]);
  },
);

it('the commit hook shows staged lines and lets the commit through', () => {
  const { folder, git } = createRepository();
  copyFileSync(installedPath('examples/pre-commit'), join(folder, '.git/hooks/pre-commit'));
  writeTree(folder, { 'Invoice.java': readFileSync(FILE) });
  git('add', '-A');
  const env = { ...process.env, ...cli.env, PATH: installedPath('bin') + delimiter + process.env.PATH };
  const { status, stderr } = spawnSync(
    'git',
    ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-m', 'add'],
    { cwd: folder, env, encoding: 'utf8' },
  );
  expect(status).toBe(0);
  expect(stderr).toMatch(/Invoice\.java:\d+ {2}score/);
});
