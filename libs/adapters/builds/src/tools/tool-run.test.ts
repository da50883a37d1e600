import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { isRunning, temporaryFolder, writeTree } from '@faultline/testing';
import { expect, it, onTestFinished } from 'vitest';
import { batchCommandOf } from '../commands/programs';
import { openToolRun } from './tool-run';

async function open(signal?: AbortSignal) {
  const run = await openToolRun({ cacheFolder: temporaryFolder(), signal });
  onTestFinished(() => run.close());
  return { run, cwd: run.scratch };
}

it('runs several programs at once, without a shell, and a time limit ends only its own', async () => {
  const { run, cwd } = await open();
  const waiting = run.run('sh', ['-c', 'until [ -e go ]; do sleep 0.02; done; echo "$A $0"', '$B *'], {
    cwd,
    env: { A: 'a' },
  });
  expect(await run.run('sleep', ['300'], { cwd, timeoutMs: 100 })).toMatchObject({ timedOut: true });
  await run.run('touch', ['go'], { cwd });
  expect(await waiting).toEqual({ exitCode: 0, output: 'a $B *\n', timedOut: false });
});

it('runs a wrapper that lost its mode, and names a program that is missing', async () => {
  const { run } = await open();
  const cwd = writeTree(temporaryFolder(), { mvnw: 'echo "$1"' });
  expect((await run.run('./mvnw', ['test'], { cwd })).output).toBe('test\n');
  await expect(run.run('no-such-tool', [], { cwd })).rejects.toThrow('no-such-tool was not found');
});

it.runIf(process.platform === 'linux')('leaves no daemon, marked process or folder at an abort', async () => {
  const stop = new AbortController();
  const { run, cwd } = await open(stop.signal);
  const daemon = Number((await run.run('sh', ['-c', 'setsid sleep 300 & echo $!'], { cwd })).output);
  const ownEnded = once(spawn('sleep', ['300'], { env: run.environment }), 'exit');
  const running = run.run('sleep', ['300'], { cwd });
  expect(isRunning(daemon)).toBe(true);
  stop.abort(new Error('enough'));
  await expect(running).rejects.toThrow('enough');
  expect(await ownEnded).toEqual([null, 'SIGKILL']);
  expect([isRunning(daemon), existsSync(cwd)]).toEqual([false, false]);
});

it('quotes the words of a batch file', () => {
  expect(batchCommandOf('C:\\my tools\\mvn.cmd', ['-Da=b & c', 'C:\\x\\', '%regex'])).toBe(
    '"C:\\my tools\\mvn.cmd" "-Da=b & c" "C:\\x\\\\" ""^%"regex"',
  );
});
