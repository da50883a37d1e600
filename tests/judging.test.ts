import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Client, createClient } from '@faultline/api';
import { temporaryFolder } from '@faultline/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createCli } from './support/cli';

const cli = createCli({ FAULTLINE_THREADS: '1' });
const source = `class Totals {
  int sum(int[] values) {
    int sum = 0;
    for (int i = 0; i <= values.length; i++) {
      sum += values[i];
    }
    return sum;
  }
}
`;
const fix = '    for (int i = 0; i < values.length; i++) {';
const data = join(temporaryFolder(), 'fixes.jsonl');
const records = [
  {
    source,
    buggy_lines: [4],
    fixed_lines: [fix],
    path: 'Totals.java',
    check: '! grep -q "<= values" Totals.java',
  },
  { source, buggy_lines: [1], fixed_lines: ['final class Totals {'] },
  { source, buggy_lines: [] },
];
writeFileSync(data, records.map((record) => JSON.stringify(record)).join('\n'));
const judge = ['evaluate', '--suggestions', '--test', data, '--no-compile'];

let address: string;
let client: Client;
beforeAll(async () => {
  ({ address } = await cli.serve(['inference'], { FAULTLINE_MAX_QUEUE: '1' }));
  client = await createClient(address);
});
afterAll(() => client.close());

describe('evaluate --suggestions', () => {
  it('gives the same figures here and through a server', async () => {
    const flags = [...judge, '--run-checks', '--check-top', '5'];
    const result = await cli.json(flags);
    expect(result).toMatchObject({
      records: 3,
      fixes: 2,
      left_out: { not_one_line: 1 },
      without_suggestions: 1,
      suggestions: { exact_match: { 50: 0.5 }, pass_at: { 5: 1 }, compiles: null },
      unchanged: { exact_match: { 50: 0 }, pass_at: { 5: 0 } },
    });
    expect(await cli.json([...flags, '--server', address])).toEqual(result);
  });

  it('prints a table, and says what it did not measure', async () => {
    const { stdout, stderr } = await cli.run([...judge, '--server', address]);
    expect(stdout).toMatch(/Left out: 1 without exactly one buggy line/);
    expect(stdout).toMatch(/exact match at 50 +0.500 +0.000/);
    expect(stdout).toMatch(/pass@k: not measured: give --run-checks/);
    expect(stderr).toMatch(/fixes.jsonl, line 2: counted as a miss/);
  });

  it.each([
    [['evaluate', '--suggestions'], /needs --test/],
    [['evaluate', '--test', data, '--run-checks'], /--run-checks goes with --suggestions/],
    [[...judge, '--out', 'report'], /cannot be used with option '--out/],
    [[...judge, '--check-top', '3'], /go with --run-checks/],
    [[...judge, '--model', 'one', 'two'], /one model at a time/],
  ])('refuses bad usage, case %#', async (args, message) => {
    expect(await cli.run(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });

  it.each([
    [['--ranker', data], /a server uses its own bundled ranker/],
    [['--model', 'bundled'], /no language model/],
  ])('refuses what a server cannot do, case %#', async (args, message) => {
    const outcome = await cli.run([...judge, '--server', address, ...args]);
    expect(outcome).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });
});

describe('Suggest', () => {
  async function repliesTo(request: object, signal?: AbortSignal) {
    const replies = [];
    for await (const reply of client.inference.suggest({ source, line: 4, ...request }, { signal }))
      replies.push(reply);
    return replies;
  }

  it('streams one reply a suggestion, best first', async () => {
    const replies = await repliesTo({ top: 20 });
    const scores = replies.map(({ score }) => score);
    expect(scores).toHaveLength(20);
    expect(scores).toEqual([...scores].sort((a, b) => b - a));
    expect(replies).toContainEqual(
      expect.objectContaining({ text: fix, model: expect.stringMatching(/^bundled-language/) }),
    );
    expect(await repliesTo({})).toEqual(replies.slice(0, 5));
  });

  it.each([
    [{ line: 1 }, 'input', /function/],
    [{ line: 0 }, 'input', /line/],
    [{ line: 99 }, 'input', /line/],
    [{ top: 0 }, 'input', /top/],
    [{ top: 1001 }, 'input', /top/],
    [{ source: ' '.repeat(4 * 2 ** 20 + 1) }, 'input', /the limit is 4194304/],
    [{ source: source.replace('i++', `i++ /*${' '.repeat(20_000)}*/`), top: 1000 }, 'input', /ask for fewer/],
    [{ model: 'bundled' }, 'input', /no language model/],
    [{ model: 'absent' }, 'not-found', /absent/],
  ])('refuses a bad request, case %#', async (request, kind, message) => {
    await expect(repliesTo(request)).rejects.toMatchObject({ kind, message: expect.stringMatching(message) });
  });

  it('shares the queue with scoring, and gives its room back when the caller leaves', async () => {
    const leaving = new AbortController();
    // The queue holds one request, so the first to be answered is refused while another is at work.
    const calls = [1, 2, 3].map(() => repliesTo({ top: 1000 }, leaving.signal));
    await expect(Promise.race(calls)).rejects.toMatchObject({ kind: 'busy' });
    leaving.abort();
    expect((await Promise.allSettled(calls)).map(({ status }) => status)).not.toContain('fulfilled');
    expect((await client.inference.scoreFile({ source })).lines).not.toEqual([]);
    expect(await repliesTo({ top: 1 })).toHaveLength(1);
  });
});
