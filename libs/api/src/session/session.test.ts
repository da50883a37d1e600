import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { createRepository, temporaryFolder, writeTree } from '@faultline/testing';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { complete, InputError, loadModel, openSession, scan, suggest } from '../public';

const SOURCE = readFileSync(installedPath('examples/java/unseen/Invoice.java'), 'utf8');
const FIXED = SOURCE.replace('total / 10', 'total / 100');
const EDITED = `// A line that moves all others.\n${FIXED.replace(/}\s*$/, '  int half(int x) { return x / 2; }\n}\n')}`;
const lineOf = (text, code) => text.split('\n').findIndex((line) => line.includes(code)) + 1;
const home = temporaryFolder();

const { folder, commit, git } = createRepository();
commit('Add invoices', { 'src/Invoice.java': SOURCE, '.gitignore': 'out/\n' });
commit('Fix the discount', { 'src/Invoice.java': FIXED });
const session = await openSession(folder, { home });
afterAll(() => session.close());

function command(...args) {
  const flags = ['--home', home, '--format', 'json'];
  const options = { cwd: folder, stdio: 'pipe' };
  return JSON.parse(
    execFileSync(process.execPath, [installedPath('dist/cli.js'), ...args, ...flags], options),
  );
}

function setText(path, text) {
  session.setText(path, text);
  onTestFinished(() => session.clearText(path));
}

describe('unsaved text', () => {
  it('ranks, with its history, as the command ranks it once it is saved', async () => {
    const saved = await session.scan('src', { all: true });
    setText('./src/Invoice.java', EDITED);
    const unsaved = await session.scan('src', { all: true });
    const changed = await session.scan('.', { diff: 'HEAD' });
    expect(unsaved.history).toEqual([{ path: '.', commit: git('rev-parse', 'HEAD'), commits: 2 }]);
    expect(changed.findings.map(({ line }) => line)).toEqual([lineOf(EDITED, 'half')]);
    expect((await session.scan('.', { staged: true })).findings).toEqual([]);
    session.clearText(join(folder, 'src/Invoice.java'));
    expect(await session.scan('src', { all: true })).toEqual(saved);

    writeTree(folder, { 'src/Invoice.java': EDITED });
    onTestFinished(() => writeTree(folder, { 'src/Invoice.java': FIXED }));
    expect(unsaved).toEqual(command('scan', 'src', '--all'));
    expect(changed).toEqual(command('scan', '--diff', 'HEAD'));
  });

  it('may be of a file that does not exist, which a folder holds unless it is ignored', async () => {
    for (const path of ['src/new/Half.java', 'out/Half.java'])
      setText(path, 'class Half { int of(int x) { return x / 2; } }');
    const pathsOf = async (path, options) =>
      [
        ...new Set((await session.scan(path, { all: true, ...options })).findings.map(({ path }) => path)),
      ].sort();
    expect(await pathsOf('src/new/Half.java')).toEqual(['src/new/Half.java']);
    expect(await pathsOf('.')).toEqual(['src/Invoice.java', 'src/new/Half.java']);
    expect(await pathsOf('src', { diff: 'HEAD' })).toEqual(['src/new/Half.java']);
  });

  it('gets suggestions, which are never written over the saved file', async () => {
    setText('src/Invoice.java', EDITED);
    const place = { path: 'src/Invoice.java', line: lineOf(EDITED, 'total / 100') };
    const expected = await suggest({ source: EDITED, line: place.line }, { home });
    expect(await session.suggest(place)).toEqual({ ...expected, path: place.path });
    await expect(session.suggest(place, { apply: 1 })).rejects.toMatchObject({ kind: 'conflict' });
    expect(git('status', '--short')).toBe('');
  });
});

it('scores, completes and backtests as the functions and commands do', async () => {
  const model = await loadModel({ home });
  expect(await session.score(Buffer.from(SOURCE))).toEqual(await model.score(SOURCE));
  await model.close();
  const place = { prefix: 'class A { int f(int x) { return' };
  expect(await session.complete(place)).toEqual(await complete(place, { home }));
  expect(await session.backtest('.', { at: '2020-01-03' })).toEqual(
    command('backtest', '--at', '2020-01-03'),
  );
});

it('reads a history again only after a commit, or a change to the ignored ones', async () => {
  const own = createRepository();
  own.commit('Add invoices', { 'Invoice.java': SOURCE });
  const rank = async () => {
    const stages = new Set();
    const onProgress = ({ stage }) => stages.add(stage);
    const { history } = await session.scan(own.folder, { cache: false, onProgress });
    return [history[0].commits, stages.has('history')];
  };
  expect([await rank(), await rank()].flat()).toEqual([1, true, 1, false]);
  const id = own.commit('Fix the discount', { 'Invoice.java': FIXED });
  expect([await rank(), await rank()].flat()).toEqual([2, true, 2, false]);
  writeFileSync(join(own.folder, '.git-blame-ignore-revs'), id);
  expect(await rank()).toEqual([2, true]);
});

it('reads a model once, and tries again after a failure', async () => {
  const model = join(temporaryFolder(), 'model');
  await expect(session.score(SOURCE, { model })).rejects.toThrow(model);
  cpSync(installedPath('models/bundled'), model, { recursive: true });
  const first = await session.score(SOURCE, { model });
  rmSync(model, { recursive: true });
  expect(await session.score(SOURCE, { model })).toEqual(first);
  expect((await session.scan('src', { model })).model).toBe(model);
});

describe('long work', () => {
  const many = temporaryFolder();
  const FILES = 60;
  for (let file = 0; file < FILES; file++) writeTree(many, { [`F${file}.java`]: `// ${file}\n${SOURCE}` });

  it('goes on while the calling thread is held', async () => {
    const mark = join(temporaryFolder(), 'checked');
    const place = { path: 'src/Invoice.java', line: lineOf(FIXED, 'total / 100') };
    await session.score(SOURCE);
    const job = session.suggest(place, { check: `touch '${mark}'` }).catch((error) => error);
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    for (let turn = 0; turn < 1200 && !existsSync(mark); turn++) Atomics.wait(sleeper, 0, 0, 50);
    expect(existsSync(mark)).toBe(true);
    await job;
  });

  it('stops on a signal, with its reason, and spares the job beside it', async () => {
    const [controller, reason] = [new AbortController(), new Error('enough')];
    const options = { cache: false, signal: controller.signal, onProgress: () => controller.abort(reason) };
    const [stopped, other] = await Promise.allSettled([session.scan(many, options), session.scan(many)]);
    expect(stopped.reason).toBe(reason);
    expect(other.value.summary.files).toBe(FILES);
    await expect(session.scan(many, options)).rejects.toBe(reason);
  });

  it('stops at the next file in the exported function too', async () => {
    const [controller, heard] = [new AbortController(), []];
    const onProgress = ({ done }) => controller.abort(heard.push(done));
    await expect(scan(many, { home, signal: controller.signal, onProgress })).rejects.toBe(1);
    expect(heard).toEqual([1]);
  });

  it('stops even where it never looks at the signal, and the session goes on', async () => {
    const own = await openSession(folder, { home });
    onTestFinished(() => own.close());
    const model = join(temporaryFolder(), 'model');
    cpSync(installedPath('models/bundled'), model, { recursive: true });
    const before = await own.score(SOURCE, { model });
    rmSync(model, { recursive: true });
    const huge = `class A {\n${'int f(int x) { return x * 2 + g(x, x - 1); }\n'.repeat(40_000)}}`;
    await expect(own.score(huge, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    // The process was ended, and its models with it.
    await expect(own.score(SOURCE, { model })).rejects.toThrow(model);
    expect(await own.score(SOURCE)).toEqual(before);
  });

  it('is cancelled by close, after which jobs are refused', async () => {
    const own = await openSession(many, { home });
    const job = own.scan('.', { cache: false, onProgress: () => void own.close() });
    await expect(job).rejects.toMatchObject({ kind: 'cancelled' });
    await own.close();
    await expect(own.scan()).rejects.toThrow(/is closed/);
  });
});

it('explains bad input', async () => {
  await expect(openSession(join(folder, 'missing'))).rejects.toThrow(/missing: no such file/);
  await expect(session.scan('Missing.java')).rejects.toBeInstanceOf(InputError);
  await expect(session.scan('.', { top: 0 })).rejects.toThrow(/top cannot be 0/);
  await expect(session.scan('.', { home })).rejects.toThrow(/give home to openSession/);
  await expect(session.scan('-')).rejects.toThrow(/standard input/);
  await expect(session.score(() => SOURCE)).rejects.toThrow(/plain data/);
  expect(() => session.setText('A.java')).toThrow(/expected the text/);
});

it('lets a program end that never closes it', () => {
  const script = `import { openSession } from 'faultline';
    const session = await openSession(${JSON.stringify(folder)}, { home: ${JSON.stringify(home)} });
    console.log((await session.scan()).summary.files);`;
  const options = { cwd: installedPath(), encoding: 'utf8', timeout: 120_000 };
  expect(execFileSync(process.execPath, ['--input-type=module', '--eval', script], options).trim()).toBe('1');
});
