import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { needJdk, needMaven, temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import { createCli } from './support/cli';

needJdk();

/** It uses a class of another module. */
const PLACE = 'app/src/main/java/example/app/Receipt.java:7';
const SLOW = { timeout: 180_000 };

function shop(files: Record<string, string> = {}) {
  const cwd = temporaryFolder();
  cpSync(installedPath('tests/fixtures/builds/maven/modules'), cwd, { recursive: true });
  writeTree(cwd, files);
  const cli = createCli({ FAULTLINE_CACHE_DIR: temporaryFolder() });
  async function suggest(...flags: string[]) {
    const { stdout, stderr } = await cli.run(['suggest', PLACE, '--top', '1', '--format', 'json', ...flags], {
      cwd,
    });
    return { errors: stdout && JSON.parse(stdout).compile.errors_before, stderr };
  }
  return { cwd, suggest };
}

describe('with Maven', () => {
  needMaven();

  it('--check asks in a copy, and --compile then uses the answer', SLOW, async () => {
    const { cwd, suggest } = shop();
    const before = readdirSync(cwd, { recursive: true });
    expect((await suggest('--check', 'exit 1', '--tries', '1')).errors).toBe(0);
    expect(await suggest('--compile')).toEqual({ errors: 0, stderr: '' });
    expect(readdirSync(cwd, { recursive: true })).toEqual(before);
  });

  it('--build asks in the project', SLOW, async () => {
    const { cwd, suggest } = shop();
    expect((await suggest('--compile', '--build')).errors).toBe(0);
    expect(existsSync(join(cwd, 'core/target/classes'))).toBe(true);
  });
});

it('asks only when told to, and goes on if asking fails', SLOW, async () => {
  const { cwd, suggest } = shop({ mvnw: 'touch asked; exit 1', '.mvn/wrapper/maven-wrapper.properties': '' });
  const unasked = await suggest('--compile');
  expect(unasked.stderr).toContain('--build or --classpath may help');
  expect((await suggest('--compile', '--build', '--classpath', 'core/src/main/java')).errors).toBe(0);
  expect(existsSync(join(cwd, 'asked'))).toBe(false);

  const failed = await suggest('--compile', '--build');
  expect(failed.stderr).toContain("Going on without the build's class path");
  expect([failed.errors, existsSync(join(cwd, 'asked'))]).toEqual([unasked.errors, true]);
});
