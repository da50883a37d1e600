import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { temporaryFolder, writeTree } from '@faultline/testing';
import { publint } from 'publint';
import { beforeAll, describe, expect, it } from 'vitest';
import { createCli } from '../support/cli';
import { plantedSplits } from '../support/rows';
import { copyCheckout, shell } from './checkout';

const FILE = installedPath('examples/java/unseen/Invoice.java');
const folder = temporaryFolder();
const splits = plantedSplits(folder, 100);
const cli = createCli({ FAULTLINE_TOKEN: 'secret' });
const copy = copyCheckout();
let tarball: string;

const PROJECT = {
  'package.json': '{ "type": "module" }',
  'tsconfig.json': '{ "compilerOptions": { "module": "nodenext", "strict": true, "types": ["node"] } }',
  'main.ts': `import { readFileSync } from 'node:fs';
    import { createClient, loadModel, scan, type ScanResult } from 'faultline';

    const [file, address] = process.argv.slice(2);
    const source = readFileSync(file, 'utf8');
    const scanned: ScanResult = await scan([file], { top: 3, history: false });
    const model = await loadModel();
    const client = await createClient(address, { token: 'secret' });
    const replies = [await model.score(source), await client.inference.scoreFile({ source })];
    await model.close();
    client.close();
    const best = replies.map(({ lines }) => Math.max(...lines.map(({ score }) => score)));
    console.log(JSON.stringify({ scanned, best }));

    // @ts-expect-error The types are real ones, and not \`any\`.
    void (() => scan('.', { top: 'three' }));
    // @ts-expect-error So are the client's.
    void (() => client.inference.scoreFile({ source: 1 }));`,
};

function install(prefix: string, ...args: string[]) {
  shell(prefix, 'npm', 'install', '--prefix', prefix, '--no-audit', '--no-fund', '--prefer-offline', ...args);
  return prefix;
}

function expectWorking(node: string, command: string) {
  const faultline = (...args: string[]) =>
    JSON.parse(shell(folder, node, command, ...args, '--format', 'json'));
  expect(faultline('scan', installedPath('examples/java'), '--top', '3').findings).toHaveLength(3);
  expect(faultline('run', ...splits, '--name', 'packed')).toMatchObject({
    model: 'packed@1',
    test: { records: 80 },
  });
}

beforeAll(() => {
  tarball = shell(installedPath(), 'npm', 'run', '--silent', 'package', '--', folder).trim();
});

describe('the tarball', () => {
  let prefix: string;
  beforeAll(() => void (prefix = install(temporaryFolder(), '--global', tarball)));

  it.each([20, 22, 24])('scans and trains on Node %i, with no bundler and no change to itself', (major) => {
    const binary = `node-${process.platform}-${process.arch}@${major}`;
    const node = process.version.startsWith(`v${major}.`)
      ? process.execPath
      : join(install(temporaryFolder(), binary), 'node_modules/.bin/node');
    expect(shell(folder, node, '--version')).toMatch(`v${major}.`);
    const installed = join(prefix, 'lib/node_modules/faultline');
    expectWorking(node, join(prefix, 'bin/faultline'));
    expect(readdirSync(join(installed, 'node_modules'))).not.toContain('esbuild');
    expect(existsSync(join(installed, 'libs'))).toBe(false);
    expect(shell(installed, 'find', '.', '-newer', join(prefix, 'bin'), '-type', 'f')).toBe('');
  });

  it('scans where no cache can be written', () => {
    const faultline = join(prefix, 'bin/faultline');
    const nowhere = ['FAULTLINE_CACHE_DIR', 'XDG_CACHE_HOME', 'HOME'].map((name) => `${name}=${FILE}/folder`);
    expect(shell(folder, 'env', ...nowhere, faultline, 'scan', FILE)).toMatch(/Invoice\.java:\d+/);
  });
});

it('installs globally from a git URL', () => {
  const prefix = install(temporaryFolder(), '--global', `git+file://${copy.folder}`);
  expectWorking(process.execPath, join(prefix, 'bin/faultline'));
});

it.each(['the tarball', 'a git URL'])('a TypeScript project can import it from %s', async (from) => {
  const source = from === 'the tarball' ? tarball : `git+file://${copy.folder}`;
  const project = install(writeTree(temporaryFolder(), PROJECT), source, '@types/node@20');
  const { messages } = await publint({
    pkgDir: join(project, 'node_modules/faultline'),
    pack: false,
    level: 'warning',
  });
  expect(messages).toEqual([]);

  shell(project, installedPath('node_modules/.bin/tsc'));
  const { address } = await cli.serve(['inference']);
  const { scanned, best } = JSON.parse(shell(project, process.execPath, 'main.js', FILE, address));
  const args = ['scan', FILE, '--top', '3', '--no-history', '--format', 'json'];
  expect(scanned).toEqual(JSON.parse(shell(project, 'node_modules/.bin/faultline', ...args)));
  expect(best).toEqual(Array(2).fill(expect.closeTo(scanned.findings[0].score, 5)));
});
