import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { installedPath } from '@faultline/installation';
import { createRepository, temporaryFolder } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import * as api from './public';

const FOLDER = installedPath('examples/java/unseen');
const FILE = `${FOLDER}/Invoice.java`;
const home = temporaryFolder();
const node = (...args: string[]) =>
  JSON.parse(execFileSync(process.execPath, args, { cwd: installedPath(), encoding: 'utf8', stdio: 'pipe' }));
const command = (...args: string[]) => node('dist/cli.js', ...args, '--home', home, '--format', 'json');

describe('scan', () => {
  it('resolves to what the command prints', async () => {
    const result = await api.scan([FOLDER], { home, top: 3, history: false });
    expect(result.findings).toHaveLength(3);
    expect(result).toStrictEqual(command('scan', FOLDER, '--top', '3', '--no-history'));
  });

  it.each([{ top: 0 }, { top: 1.5 }, { failAbove: 2 }, { by: 'file' }, { exclude: 'a' }, { backend: 'gpu' }])(
    'refuses %o by name',
    async (options) => {
      const error = await api.scan(FILE, options).catch((error) => error);
      expect(error).toBeInstanceOf(api.InputError);
      expect(error.message).toMatch(new RegExp(`${Object.keys(options)[0]} cannot be`, 'i'));
    },
  );

  it('refuses a path that is missing, or is no path', async () => {
    await expect(api.scan('Missing.java', { home })).rejects.toThrow(/Missing\.java/);
    await expect(api.scan({ top: 3 })).rejects.toThrow(/expected a path/);
  });

  it('ranks nothing for an empty list', async () => {
    expect((await api.scan([], { home })).summary.files).toBe(0);
  });
});

it('backtest resolves to what the command prints', async () => {
  const { folder, commit } = createRepository();
  const source = readFileSync(FILE, 'utf8');
  commit('Add invoices', { 'Invoice.java': source });
  commit('Fix the discount', { 'Invoice.java': source.replace('total / 10', 'total / 100') });
  const result = await api.backtest(folder, { home, at: '2020-01-03' });
  expect(result.summary.fixes).toBe(1);
  expect(result).toEqual(command('backtest', folder, '--at', '2020-01-03'));
});

describe('a model', () => {
  const source = readFileSync(FILE, 'utf8');

  it('gives the scores of a scan, however the source comes', async () => {
    const model = await api.loadModel({ home });
    const scanned = command('scan', FILE, '--all', '--no-history');
    const lines = scanned.findings
      .map(({ line, score, percentile, function: name }) => ({
        line,
        score: expect.closeTo(score, 5),
        percentile: expect.closeTo(percentile, 1),
        function: name,
      }))
      .sort((a, b) => a.line - b.line);
    expect(model.name).toBe(scanned.model);
    const marked = `\uFEFF${source}`;
    for (const form of [source, marked, source.replaceAll('\n', '\r\n'), Buffer.from(marked, 'utf16le')])
      expect(await model.score(form)).toEqual({ lines, warnings: [] });
    await expect(model.score(undefined)).rejects.toThrow(/expected Java source/);
    await model.close();
  });

  it('ends the calls that are under way when it closes, and refuses later ones', async () => {
    const model = await api.loadModel({ home });
    const call = model.score(source);
    await model.close();
    expect((await call).lines).not.toEqual([]);
    await expect(model.score(source)).rejects.toThrow(/is closed/);
  });
});

it("`import 'faultline'` gives every public name, and loads no gRPC", () => {
  const script = `import * as faultline from 'faultline';
    import { createRequire } from 'node:module';
    const hasGrpc = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('grpc-js'));
    const before = hasGrpc();
    await import('@grpc/grpc-js');
    console.log(JSON.stringify([Object.keys(faultline).sort(), before, hasGrpc()]));`;
  expect(node('--input-type=module', '--eval', script)).toEqual([Object.keys(api).sort(), false, true]);
});
