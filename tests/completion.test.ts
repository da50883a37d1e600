import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { complete, createClient } from '@faultline/api';
import { installedPath } from '@faultline/installation';
import { temporaryFolder } from '@faultline/testing';
import { beforeAll, expect, it } from 'vitest';
import { createCli, jsonLines } from './support/cli';

const cli = createCli({ FAULTLINE_THREADS: '1' });
const folder = temporaryFolder();
const examples = (name: string) => installedPath('examples/java', name);
function save(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const prefix = 'class A {\n  int size;\n  int f() {\n    return ';
const suffix = ';\n  }\n}\n';
const file = save('A.java', (prefix + suffix).replaceAll('\n', '\r\n'));
// The body has 5 tokens, of which 2 are identifiers, and then its brace.
const unlabelled = save(
  'test.jsonl',
  JSON.stringify({ source: 'class B {\n  int f(int a) {\n    return a + a;\n  }\n}' }),
);
const tiny = { model: 'tiny', home: cli.home };

let trained;
beforeAll(async () => {
  const settings = [
    'width=16',
    'embeddingSize=8',
    'merges=50',
    'maxTokens=32',
    'cleanPerFile=2',
    'batchSize=8',
  ];
  trained = await cli.json([
    ...['run', '--preset', 'language', '--name', 'tiny', ...settings.flatMap((each) => ['--set', each])],
    ...['--train', examples('train'), '--valid', examples('valid'), '--test', unlabelled],
  ]);
}, 180_000);

it('trains on folders, and evaluates every predictor on a file without labels', async () => {
  const { all, identifiers } = trained.test;
  expect(trained.test).toMatchObject({ kind: 'language', model: 'tiny@1', records: 1, body_tokens: 6 });
  expect([all.tokens, identifiers.tokens]).toEqual([6, 2]);
  expect(Object.keys(all.predictors).sort()).toEqual(['model', 'network', 'ngram', 'ngram_cached']);
  expect(all.predictors.model.cross_entropy).toBeLessThan(all.predictors.network.cross_entropy);
  expect(readFileSync(trained.report, 'utf8')).toContain('n-gram with cache');
  expect((await cli.json(['evaluations'])).evaluations).toMatchObject([{ model: 'tiny@1', split: 'test' }]);
  expect((await cli.run(['evaluate', 'tiny', '--test', folder])).stdout).toMatch(
    /mean reciprocal rank +0\.\d+/,
  );
});

it('fills a gap alike from a place, a record and the library', async () => {
  const expected = await complete({ prefix, suffix }, { ...tiny, top: 2, tokens: 2 });
  expect(expected.completions).toHaveLength(2);
  const flags = ['--model', 'tiny', '--top', '2', '--tokens', '2'];
  expect(await cli.json(['complete', `${file}:4:12`, ...flags])).toEqual(expected);
  const input = [{ id: 'gap', prefix, suffix }, { prefix: '' }]
    .map((each) => JSON.stringify(each))
    .join('\n');
  const results = jsonLines((await cli.run(['complete', '--data', '-', ...flags], { input })).stdout);
  expect(results).toMatchObject([{ id: 'gap', completions: expected.completions }, { id: 2 }]);
});

it('takes the rest of the file as context at the end of a line', async () => {
  const place = { prefix: `${prefix};`, suffix: suffix.slice(1), continues: true };
  expect(await cli.json(['complete', `${file}:4:13`, '--model', 'tiny'])).toEqual(
    await complete(place, tiny),
  );
});

it.each([
  [['complete', file], /FILE:LINE:COLUMN/],
  [['complete', `${file}:9:1`], /ends on line 7/],
  [['complete', `${file}:4:14`], /ends at column 13/],
  [['complete', `${file}:1:1`, '--model', 'bundled'], /no language model/],
  [['complete', '--data', unlabelled, '--model', 'tiny'], /test.jsonl, line 1: the field prefix is missing/],
  [['scan', file, '--model', 'tiny'], /tiny@1 is a language model/],
])('refuses %j', async (args, message) => {
  expect(await cli.run(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

it('streams a reply for each token, and goes on serving after a caller leaves', async () => {
  const { address } = await cli.serve(['inference'], { FAULTLINE_MAX_QUEUE: '1' });
  const client = await createClient(address);
  const repliesTo = async (request: object) => {
    const replies = [];
    for await (const reply of client.inference.complete({ model: 'tiny', prefix, ...request }))
      replies.push(reply);
    return replies;
  };
  const replies = await repliesTo({ tokens: 3 });
  expect(replies.length).toBeGreaterThanOrEqual(3);
  expect(replies.at(-1)).toEqual(await complete({ prefix }, { ...tiny, tokens: 3 }));
  await expect(repliesTo({ top: 51 })).rejects.toMatchObject({ kind: 'input' });
  await expect(repliesTo({ model: 'bundled' })).rejects.toThrow(/no language model/);
  await expect(client.inference.scoreFile({ model: 'tiny' })).rejects.toThrow(/is a language model/);

  const long = client.inference.complete({ model: 'tiny', prefix, tokens: 64, top: 50 });
  await long.next();
  await long.return(undefined);
  // The queue holds one request, so this is served only once the other has given up its room.
  await expect.poll(() => repliesTo({ tokens: 3 }), { timeout: 20_000 }).toEqual(replies);
  expect(await complete({ prefix }, { model: 'tiny', server: address, tokens: 3 })).toEqual(replies.at(-1));
  client.close();
});
