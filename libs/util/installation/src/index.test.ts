import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { installedBuild, installedPath, installedVersion } from './index';

it('finds the top of the package', () => {
  expect(installedPath('models', 'bundled')).toBe(join(import.meta.dirname, '../../../../models/bundled'));
});

it('knows the version that the command prints, and its build', () => {
  const printed = execFileSync(process.execPath, [installedPath('bin/faultline'), '--version']);
  expect(`${installedVersion()}\n`).toBe(String(printed));
  expect(installedBuild()).toMatch(/^[\da-f]{64}$/);
});
