import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';

const inside = (folder: string) => readdirSync(installedPath(folder)).map((name) => `${folder}/${name}`);
const layers = inside('libs').filter((folder) => folder !== 'libs/api');
const projects = ['libs/api', ...['apps', 'services', ...layers].flatMap(inside)];

/** The real settings and projects around some planted files, with no project graph cached. */
function lint(files: Record<string, string>, tool: string, ...args: string[]) {
  const cwd = temporaryFolder();
  const settings = [
    'package.json',
    'package-lock.json',
    'nx.json',
    'tsconfig.base.json',
    'eslint.config.mjs',
  ];
  for (const path of [...settings, '.dependency-cruiser.json', 'infra/lint'])
    cpSync(installedPath(path), join(cwd, path), { recursive: true });
  for (const project of projects) {
    writeTree(cwd, { [`${project}/src/index.ts`]: 'export {};\n' });
    cpSync(installedPath(project, 'project.json'), join(cwd, project, 'project.json'));
  }
  writeTree(cwd, { ...files, 'tsconfig.json': '{ "extends": "./tsconfig.base.json" }' });
  symlinkSync(installedPath('node_modules'), join(cwd, 'node_modules'));
  // Under `nx test`, these would point at the real workspace.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NX_')));
  return spawnSync(installedPath('node_modules/.bin', tool), args, { cwd, env, encoding: 'utf8' });
}

it('every folder of code is a project, since the rules pass over any other', () => {
  expect(projects.filter((project) => !existsSync(installedPath(project, 'project.json')))).toEqual([]);
});

describe('lint', () => {
  it('refuses each import that points the wrong way, and no other', () => {
    const cases = [
      ['libs/core/encoding/src/a.ts', '@faultline/storage', /can only depend on/],
      ['libs/core/network/src/a.ts', '@faultline/rpc', /can only depend on/],
      ['libs/core/java/src/a.ts', '@faultline/git', /can only depend on/],
      ['libs/core/java/src/b.ts', 'kafkajs', /not allowed to import "kafkajs"/],
      ['libs/core/java/src/c.ts', '@faultline/proto/services', /loads gRPC/],
      ['libs/jobs/reports/src/a.ts', '@faultline/scoring', /can only depend on/],
      ['libs/core/scoring/src/a.ts', '@faultline/training', /can only depend on/],
      ['services/evaluator/src/a.ts', '@faultline/inference', /can only depend on/],
      ['libs/jobs/scan/src/a.ts', '@faultline/testing', /can only depend on/],
      ['libs/jobs/scan/src/a.test.ts', '@faultline/testing', /^$/],
      ['libs/jobs/scan/src/b.ts', '@faultline/scoring', /^$/],
    ] as const;
    const files = Object.fromEntries(cases.map(([path, name]) => [path, `import '${name}';\n`]));
    const { status, stdout, stderr } = lint(files, 'eslint', '--format', 'json', ...Object.keys(files));
    expect(status, stderr).toBe(1);
    for (const [path, , complaint] of cases) {
      const { messages } = JSON.parse(stdout).find(({ filePath }) => filePath.endsWith(path));
      expect(messages.map(({ message }) => message).join(), path).toMatch(complaint);
    }
  });

  it('refuses a cycle between files, even one of types', () => {
    const files = {
      'libs/core/java/src/a.ts': "import type { B } from './b';\nexport type A = B[];\n",
      'libs/core/java/src/b.ts': "import type { A } from './a';\nexport type B = A[];\n",
    };
    const { status, stdout } = lint(files, 'depcruise', 'libs');
    expect(stdout).toContain('no-import-cycles: libs/core/java/src/a.ts');
    expect(status).toBe(1);
  });
});
