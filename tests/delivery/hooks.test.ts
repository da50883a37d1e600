import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { copyCheckout, shell } from './checkout';

const SOURCE = readFileSync(installedPath('examples/java/unseen/Invoice.java'), 'utf8');
const copy = copyCheckout();

it('pre-commit installs the hook, which advises unless it is given a gate', () => {
  const tools = temporaryFolder();
  shell(tools, 'python3', '-m', 'venv', '.');
  shell(tools, 'bin/pip', 'install', '--quiet', 'pre-commit>=4,<5');
  const { folder, git } = createRepository();
  const run = (more: object) => {
    const hooks = [{ id: 'faultline', language_version: 'system', ...more }];
    const repos = [{ repo: copy.folder, rev: copy.git('rev-parse', 'HEAD'), hooks }];
    writeTree(folder, { 'Invoice.java': SOURCE, '.pre-commit-config.yaml': JSON.stringify({ repos }) });
    git('add', '-A');
    const env = { ...process.env, PRE_COMMIT_HOME: join(tools, 'home'), FAULTLINE_HOME: tools };
    return spawnSync(join(tools, 'bin/pre-commit'), ['run'], { cwd: folder, env, encoding: 'utf8' });
  };
  const { status, stdout } = run({});
  expect(stdout.match(/Invoice\.java:\d+ {2}score/g), stdout).toHaveLength(5);
  expect(status).toBe(0);
  expect(run({ args: ['--fail-above', '0'] })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('is above --fail-above 0'),
  });
});

describe('the GitHub action', () => {
  const { inputs, runs } = parse(readFileSync(installedPath('action.yml'), 'utf8'));
  const [install, scan] = runs.steps;
  const runner = { GITHUB_ACTION_PATH: copy.folder, RUNNER_TEMP: temporaryFolder() };
  const { folder, commit } = createRepository();

  /** As GitHub's runner would. */
  function runStep({ run, env = {} }, given = {}) {
    const variables = Object.entries(env).map(([variable, value]) => {
      const [, name] = /^\$\{\{ inputs\.(\S+) }}$/.exec(value);
      return [variable, given[name] ?? inputs[name].default];
    });
    return spawnSync('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', run], {
      cwd: folder,
      env: {
        ...process.env,
        ...runner,
        FAULTLINE_HOME: runner.RUNNER_TEMP,
        ...Object.fromEntries(variables),
      },
      encoding: 'utf8',
    });
  }
  const report = (path: string) => JSON.parse(readFileSync(join(folder, path), 'utf8'));

  beforeAll(() => {
    commit('Add invoices', { 'Invoice.java': SOURCE, '-a $(touch ran)/Invoice.java': SOURCE });
    commit('Change the discount', { 'Invoice.java': SOURCE.replace('total / 10', 'total / 100') });
    expect(runStep(install)).toMatchObject({ status: 0 });
  });

  it('writes SARIF by default, and fails only at a gate', () => {
    expect(runStep(scan)).toMatchObject({ status: 0 });
    expect(report('faultline.sarif').runs[0].results).toHaveLength(20);
    expect(runStep(scan, { diff: 'HEAD~1', 'fail-above': '0' })).toMatchObject({ status: 1 });
    expect(report('faultline.sarif').runs[0].results).toHaveLength(1);
  });

  it('takes inputs as text', () => {
    expect(JSON.stringify(runs.steps.map(({ run }) => run))).not.toContain('${{');
    const given = { paths: '-a $(touch ran)\n', format: 'json', output: 'a b/c.json', top: '1' };
    expect(runStep(scan, given)).toMatchObject({ status: 0 });
    expect(report('a b/c.json').findings).toMatchObject([{ path: '-a $(touch ran)/Invoice.java' }]);
    expect(existsSync(join(folder, 'ran'))).toBe(false);
  });

  it('has the inputs that the example workflow gives it', () => {
    const { steps } = parse(readFileSync(installedPath('examples/github-workflow.yml'), 'utf8')).jobs.scan;
    const given = Object.keys(steps.find(({ uses }) => uses.includes('/faultline@')).with);
    expect(Object.keys(inputs)).toEqual(expect.arrayContaining(given));
  });
});
