import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { suggest } from '@faultline/api';
import { installedPath } from '@faultline/installation';
import { createRepository, isRunning, needJdk, temporaryFolder, writeTree } from '@faultline/testing';
import { describe, expect, it } from 'vitest';
import { createCli, eventually, jsonLines, start } from './support/cli';

const EXAMPLE = installedPath('examples/shipping');
const SOURCE = readFileSync(join(EXAMPLE, 'Shipping.java'), 'utf8');
const PLACE = 'Shipping.java:8';
const FIX = '        if (orderCents >= FREE_FROM) {';
/** Stands for a test, and needs no JDK. */
const HAS_FIX = "grep -q 'if (orderCents >= FREE_FROM)' Shipping.java";

const cli = createCli();
const withoutJdk = createCli({ JAVA_HOME: temporaryFolder() });
const project = (source: string | Buffer = SOURCE) =>
  writeTree(temporaryFolder(), { 'Shipping.java': source });
const sourceIn = (folder: string) => readFileSync(join(folder, 'Shipping.java'), 'utf8');

describe('a listing', () => {
  it('is the same as text, as JSON and from the library, and writes nothing', async () => {
    const cwd = project();
    const path = join(cwd, 'Shipping.java');
    const result = await cli.json(['suggest', `${path}:8`]);
    expect(await suggest({ path, line: 8 }, { home: cli.home })).toEqual(result);
    expect(result.suggestions).toHaveLength(5);
    const { stdout } = await cli.run(['suggest', PLACE], { cwd });
    expect(stdout.match(/(?<=^ {2}\+ ).*/gm)).toEqual(result.suggestions.map(({ text }) => text.trim()));
    expect(stdout).toContain('is a guess, and passing tests does not prove it right');
    expect(stdout).not.toContain('\x1b');
    expect(sourceIn(cwd)).toBe(SOURCE);
  });

  it("takes a function's lines in the order of their scores", async () => {
    const cwd = project();
    const { findings } = await cli.json(['scan', 'Shipping.java', '--no-history'], { cwd });
    const { suggestions } = await cli.json(['suggest', 'Shipping.java:cost', '--top', '200'], { cwd });
    expect([...new Set(suggestions.map(({ line }) => line))]).toEqual(findings.map(({ line }) => line));
  });

  it('numbers them as --apply and a patch do', async () => {
    const crlf = SOURCE.replaceAll('\n', '\r\n');
    const { folder, git, commit } = createRepository();
    commit('first', { 'my src/Shipping.java': crlf });
    const cwd = join(folder, 'my src');
    const args = ['suggest', 'Shipping.java:8-11'];
    const { original, text } = (await cli.json(args, { cwd })).suggestions[2];
    const expected = crlf.replace(original, text);

    const patch = await cli.run([...args, '--format', 'patch', '--pick', '3'], { cwd });
    execFileSync('git', ['apply'], { cwd, input: patch.stdout, stdio: 'pipe' });
    expect(sourceIn(cwd)).toBe(expected);
    git('checkout', '.');
    expect((await cli.json([...args, '--apply', '3'], { cwd })).applied).toBe(3);
    expect(sourceIn(cwd)).toBe(expected);
  });

  it.each([
    [['Shipping.java'], 'give a place as FILE:LINE'],
    [['Gone.java:3'], 'Gone.java: no such file'],
    [['Shipping.java:3'], 'Shipping.java: line 3 is outside any function'],
    [['Shipping.java:price'], 'Shipping.java: no function with code is called price (found: cost)'],
    [[PLACE, '--apply', '6'], 'there is no suggestion 6'],
    [[PLACE, '--tries', '6'], '--tries needs --check'],
    [[PLACE, '--check', 'true'], 'passes already'],
    [[PLACE, '--check', './no-such-script'], 'cannot start (exit 127)'],
  ])('refuses %j', async (args, message) => {
    const { code, stdout, stderr } = await cli.run(['suggest', ...args], { cwd: project() });
    expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
  });

  it.each([
    [{ line: 8 }, {}, 'expected a path or a source'],
    [{ source: SOURCE, line: 8 }, { check: 'false' }, 'need a path'],
    [{ source: SOURCE, line: 8 }, { timeout: 0 }, 'timeout cannot be 0'],
  ])('in the library, refuses bad arguments (%#)', (place, options, message) =>
    expect(suggest(place as never, options)).rejects.toThrow(message),
  );
});

it('answers every record of --data in order, and warns of those that it cannot help', async () => {
  const records = [[8, 11], [3], [], [11]].map((lines, id) => ({
    id: `r${id}`,
    source: SOURCE,
    buggy_lines: lines,
  }));
  const input = records.map((record) => JSON.stringify(record)).join('\n');
  const { code, stdout, stderr } = await cli.run(['suggest', '--data', '-', '--top', '2'], { input });
  const some = (word: string) =>
    Array(2).fill({ text: expect.stringContaining(word), score: expect.any(Number) });
  expect([code, jsonLines(stdout)]).toEqual([
    0,
    [some('if'), [], [], some('return')].map((suggestions, id) => ({ id: `r${id}`, suggestions })),
  ]);
  expect(stderr).toMatch(
    /line 2: no suggestions: line 3 is outside any function\n.*line 3: .*buggy_lines is empty/,
  );
});

describe('without a JDK', () => {
  it('--compile says what is missing', async () => {
    const { code, stderr } = await withoutJdk.run(['suggest', PLACE, '--compile'], { cwd: project() });
    expect([code, stderr]).toEqual([3, expect.stringContaining('compiling needs a JDK')]);
  });

  it('--check exits with 1 and writes nothing if none passes', async () => {
    const cwd = project();
    const args = ['suggest', PLACE, '--check', 'rm Shipping.java; false', '--tries', '3', '--apply', '1'];
    const { code, stdout } = await withoutJdk.run([...args, '--format', 'json'], { cwd });
    expect([code, JSON.parse(stdout), sourceIn(cwd)]).toMatchObject([
      1,
      { suggestions: [], applied: null, check: { tried: 3, stopped_by: 'tries' } },
      SOURCE,
    ]);
  });

  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGKILL', null],
  ] as const)('--check streams what passes, and %s leaves nothing behind', async (signal, code) => {
    const [cwd, scratch, notes] = [project(), temporaryFolder(), temporaryFolder()];
    const hang = `sleep 300 & echo $$ $! > ${notes}/draft; mv ${notes}/draft ${notes}/pids; wait`;
    const command = `if [ -e ${notes}/passed ]; then ${hang}; fi; ${HAS_FIX} && touch ${notes}/passed`;
    const env = { ...withoutJdk.env, TMPDIR: scratch };
    const { child, output, finished } = start(
      'cli',
      ['suggest', PLACE, '--check', command, '--timeout', '99'],
      env,
      cwd,
    );
    await eventually(() => existsSync(join(notes, 'pids')) && output.stdout.includes(FIX.trim()));
    const pids = readFileSync(join(notes, 'pids'), 'utf8').trim().split(' ').map(Number);
    const left = () => [...pids.filter(isRunning), ...readdirSync(scratch)];
    expect(left()).toHaveLength(3);
    child.kill(signal);
    expect((await finished).code).toBe(code);
    if (signal === 'SIGKILL') await eventually(() => left().length === 0);
    expect([left(), sourceIn(cwd)]).toEqual([[], SOURCE]);
  });
});

describe('with a JDK', () => {
  needJdk();

  it('--compile lists as many as were asked for, and javac takes them all', async () => {
    const args = ['suggest', 'Shipping.java:cost', '--compile', '--top', '20'];
    const { suggestions, compile } = await cli.json(args, { cwd: project() });
    expect([suggestions.length, compile.errors_before]).toEqual([20, 0]);
    const files = Object.fromEntries(
      suggestions.map(({ original, text }, index) => [
        `p${index}/Shipping.java`,
        `package p${index};${SOURCE.replace(original, () => text)}`,
      ]),
    );
    const cwd = writeTree(temporaryFolder(), files);
    expect(execFileSync('javac', ['-nowarn', ...Object.keys(files)], { cwd, encoding: 'utf8' })).toBe('');
  });

  it("the manual's example goes from a failing test to a passing one", async () => {
    const cwd = realpathSync(temporaryFolder());
    cpSync(EXAMPLE, cwd, { recursive: true });
    const manual = readFileSync(installedPath('docs/use/suggest.md'), 'utf8');
    const [, place, check, flags] = /\$ faultline suggest (\S+) --check '(.*)' (.*)/.exec(manual);
    const test = () => execFileSync('sh', ['-c', check], { cwd, encoding: 'utf8' });
    // This also leaves class files of the old code.
    expect(test).toThrow();
    const { code, stdout } = await cli.run(['suggest', place, '--check', check, ...flags.split(' ')], {
      cwd,
    });
    expect([code, sourceIn(cwd).split('\n')[7], test()]).toEqual([0, FIX, 'all pass\n']);
    expect(manual).toContain(stdout.match(/^ {2}[-+] .*\n/gm).join(''));
  });
});
