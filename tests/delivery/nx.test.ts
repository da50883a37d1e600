import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { temporaryFolder } from '@faultline/testing';
import { expect, it } from 'vitest';
import { eventually } from '../support/cli';
import { healthOf } from '../support/grpc';
import { copyCheckout, shell } from './checkout';

const { folder, git } = copyCheckout();
symlinkSync(installedPath('node_modules'), join(folder, 'node_modules'));
const NX = installedPath('node_modules/.bin/nx');
const nx = (...args: string[]) => shell(folder, NX, ...args);
const built = (service: string) => readdirSync(join(folder, 'dist/services', service, 'dist'));

function affectedBy(path: string) {
  appendFileSync(join(folder, path), '\n');
  const projects = JSON.parse(nx('show', 'projects', '--affected', '--base=HEAD', '--json'));
  git('checkout', path);
  return projects;
}

it('knows what a change affects', () => {
  const byTraining = affectedBy('libs/core/training/src/index.ts');
  expect(byTraining).toEqual(expect.arrayContaining(['training', 'trainer', 'cli', 'tests']));
  expect(byTraining).not.toContain('inference');
  expect(affectedBy('models/priority.json')).toEqual(expect.arrayContaining(['scan', 'tests']));
  expect(affectedBy('docs/use/scan.md')).not.toContain('scan');
});

it('builds a service alone, and restores it from the cache until its code changes', () => {
  const isCached = () => /trainer:build.*(local cache|existing outputs)/.test(nx('build', 'trainer'));
  expect(isCached()).toBe(false);
  const files = built('trainer');
  expect(files).toEqual(expect.arrayContaining(['trainer.js', 'training-process.js']));
  expect(files).not.toContain('inference.js');
  rmSync(join(folder, 'dist'), { recursive: true });
  expect(isCached()).toBe(true);
  expect(built('trainer')).toEqual(files);
  appendFileSync(join(folder, 'libs/util/errors/src/index.ts'), '\n');
  expect(isCached()).toBe(false);
});

it('serves inference from its own build', async () => {
  const env = { ...process.env, FAULTLINE_HOME: temporaryFolder(), FAULTLINE_PORT: '0' };
  const child = spawn(NX, ['serve', 'inference'], { cwd: folder, env });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const ended = once(child, 'exit');
  try {
    const { address } = JSON.parse(await eventually(() => output.match(/\{.*"listening"}/)?.[0]));
    await expect.poll(() => healthOf(address, ''), { timeout: 60_000 }).toBe('SERVING');
  } finally {
    child.kill();
    await ended;
  }
});
