import type { CheckOutcome } from '@faultline/builds';
import { EditableFile } from '@faultline/findings';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { type CheckLimits, CheckRun } from './check-run';

beforeEach(() => void vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => void vi.useRealTimers());

/** Each version of the file tells the command what to do: an exit code, and the seconds that it takes. */
async function search(unchanged: string, texts: string[], limits: CheckLimits = {}) {
  const file = EditableFile.ofText('A.java', unchanged);
  async function run(content: string | Uint8Array, timeoutMs: number): Promise<CheckOutcome> {
    const [exitCode, needed] = String(content).split(' ').map(Number);
    const seconds = Math.min(needed, timeoutMs / 1000);
    vi.advanceTimersByTime(1000 * seconds);
    const verdict = seconds < needed ? 'timed out' : exitCode === 0 ? 'passed' : 'failed';
    return { verdict, exitCode, seconds, output: `said ${exitCode}\n` };
  }
  async function* candidates() {
    yield* texts.map((text) => ({ line: 1, text }));
  }
  const warnings: string[] = [];
  const check = new CheckRun({ run }, file, { ...limits, onWarning: (message) => warnings.push(message) });
  await check.confirmFailure();
  const passed: string[] = [];
  for await (const { text } of check.passing(candidates())) passed.push(text);
  return { passed, warnings, seconds: Math.round(performance.now() / 1000), ...check.summary };
}

it.each([
  ['0 1', 'passes already'],
  ['126 1', 'cannot start (exit 126): said 126'],
  ['127 1', 'cannot start (exit 127): said 127'],
])('refuses a command that does %s on the unchanged code', (unchanged, message) =>
  expect(search(unchanged, ['0 1'])).rejects.toThrow(message),
);

it('takes an endless loop for a failing test', async () => {
  expect(await search('1 9999', ['1 9999', '0 1'], { timeout: 10 })).toMatchObject({
    passed: ['0 1'],
    timed_out: 1,
    warnings: [expect.stringContaining('did not end in 10 s')],
  });
});

it('spends little on a candidate that loops', async () => {
  expect(await search('1 2', ['1 9999', '0 2'])).toMatchObject({ passed: ['0 2'], seconds: 14 });
});

it('learns what is long from the candidates, if the unchanged code loops', async () => {
  expect(await search('1 9999', ['1 2', '1 9999', '0 2'])).toMatchObject({ passed: ['0 2'], seconds: 74 });
});

it('gives the slow ones their full time if none has passed', async () => {
  expect(await search('1 1', ['0 30', '1 9999', '2 1'])).toMatchObject({
    passed: ['0 30'],
    tried: 3,
    timed_out: 1,
    stopped_by: 'no more candidates',
  });
});

it.each([
  [{ tries: 2 }, { tried: 2, stopped_by: 'tries', seconds: 12 }],
  [{ maxTime: 10 }, { tried: 2, stopped_by: 'time', seconds: 10 }],
])('keeps to %j', async (limits, expected) => {
  expect(await search('1 4', ['2 4', '2 4', '0 4'], limits)).toMatchObject({ passed: [], ...expected });
});

it('warns when no candidate makes any difference', async () => {
  expect((await search('1 1', ['1 2', '1 3'])).warnings).toEqual([expect.stringContaining('does it build')]);
  expect((await search('1 1', ['1 2', '2 3'])).warnings).toEqual([]);
});
