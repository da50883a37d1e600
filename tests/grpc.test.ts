import { DataRecord, Row, Split } from '@faultline/proto';
import {
  EvaluateRequest,
  EvaluatorServiceService as evaluator,
  InferenceServiceService as inference,
  JobState,
  ScoreFileRequest,
  TokenizerServiceService as tokenizer,
  TrainerServiceService as trainer,
} from '@faultline/proto/services';
import { connect, type Connection } from '@faultline/rpc';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { createCli, eventually } from './support/cli';
import { plantedRows, SMALL_MODEL } from './support/rows';

const cli = createCli();
let server: Connection;
const settings = { preset: 'baseline', overrides: SMALL_MODEL };
const rowsOf = (count: number, seed: string) =>
  plantedRows(count, seed).map((row) =>
    Row.create({
      ...row,
      contextBefore: row.context_before,
      contextAfter: row.context_after,
      isBuggy: row.is_buggy,
    }),
  );

async function* stream<T>(items: T[]) {
  yield* items;
}

const encode = (name: string, splits: Row[][]) =>
  server.upload(
    tokenizer.encodeDataset,
    stream([
      { header: { name, settings, evaluationOnly: false } },
      ...splits.map((rows, index) => ({
        batch: { split: (index + 1) as Split, records: rows.map((row) => DataRecord.create({ row })) },
      })),
    ]),
  );

async function watch(jobId: string) {
  const jobs = [];
  for await (const { job } of server.watch(trainer.watchJob, { jobId })) jobs.push(job);
  return jobs;
}

beforeAll(async () => {
  server = connect((await cli.serve()).address);
  await encode('rows', [rowsOf(300, 'train'), rowsOf(40, 'valid'), rowsOf(40, 'test')]);
  const { job } = await server.call(trainer.startTraining, {
    name: 'model',
    dataset: 'rows',
    settings: undefined,
  });
  expect((await watch(job.id)).at(-1)).toMatchObject({
    state: JobState.JOB_STATE_SUCCEEDED,
    model: 'model@1',
    progress: { epoch: 8 },
  });
});
afterAll(() => server.close());

it('tokenizes a text', async () => {
  const { tokens } = await server.call(tokenizer.tokenize, {
    text: 'x >= 42L + "a" // no',
    settings: undefined,
  });
  expect(tokens).toEqual(['x', '>=', '$NUMBER$', '+', '$STRING$']);
});

it('scores rows alike in one call and in a stream, and names the version', async () => {
  const rows = rowsOf(50, 'new');
  const { model, scores } = await server.call(inference.scoreRows, { model: 'model', rows });
  const replies = [];
  for await (const reply of server.exchange(
    inference.scoreStream,
    stream(rows.map((row) => ({ model, record: DataRecord.create({ row }) }))),
  )) {
    replies.push(reply);
  }
  expect(model).toBe('model@1');
  expect(replies.map(({ id }) => id)).toEqual(rows.map(({ id }) => id));
  replies.forEach(({ lines }, index) => expect(lines[0].score).toBeCloseTo(scores[index].score, 5));
  expect((await server.call(inference.listModels, {})).models).toContainEqual(
    expect.objectContaining({ model, architecture: 'bilstm' }),
  );
});

it('scores a whole file with a row model, and says why a file gives less', async () => {
  const score = (source: string) =>
    server.call(inference.scoreFile, ScoreFileRequest.create({ model: 'model', source }));
  const whole = await score('class A {\n void f() {\n  if (a < b) c++;\n  if (a <= b) c++;\n }\n}');
  expect(whole.lines).toMatchObject([
    { line: 3, function: 'f' },
    { line: 4, function: 'f' },
  ]);
  expect(await score('')).toMatchObject({ lines: [], warnings: [expect.stringContaining('empty')] });
  const broken = await score('class A {\n void f() {\n  int x = (;\n  g(x);\n');
  expect(broken.warnings[0]).toContain('syntax error');
  expect(broken.lines.map(({ line }) => line)).toEqual([3, 4]);
});

it('evaluates, and fetches the result later', async () => {
  const { evaluation } = await server.call(evaluator.evaluate, EvaluateRequest.create({ model: 'model' }));
  const fetched = await server.call(evaluator.getEvaluation, { id: evaluation.id });
  expect(fetched.evaluation).toEqual(evaluation);
  expect(evaluation.metrics.records).toBe(40);
  expect(fetched.artifacts.map(({ name }) => name)).toEqual([
    'metrics.json',
    'roc.svg',
    'roc.png',
    'report.html',
  ]);
});

it('cancels a running and a queued job, and publishes neither', async () => {
  const begin = async () =>
    (
      await server.call(trainer.startTraining, {
        name: 'endless',
        dataset: 'rows',
        settings: { preset: '', overrides: { epochs: 9999, patience: 9999 } },
      })
    ).job.id;
  const [running, queued] = [await begin(), await begin()];
  await eventually(async () =>
    (await server.call(trainer.listJobs, {})).jobs.find(({ id, progress }) => id === running && progress),
  );
  for (const jobId of [queued, running]) {
    await server.call(trainer.cancelJob, { jobId });
    expect((await watch(jobId)).at(-1).state).toBe(JobState.JOB_STATE_CANCELLED);
  }
  await expect(server.call(inference.getModel, { model: 'endless' })).rejects.toMatchObject({
    kind: 'not-found',
  });
});

it('answers bad requests with the right status', async () => {
  const [row] = rowsOf(1, 'one');
  await expect(encode('bad', [[row, { ...row, isBuggy: 7 }]])).rejects.toMatchObject({
    kind: 'input',
    message: 'train split, record 2: is_buggy must be 0 or 1, not 7',
  });
  const refusals = [
    [server.call(trainer.startTraining, { name: 'x', dataset: 'bad', settings }), 'not-found'],
    [
      server.call(trainer.startTraining, {
        name: 'x',
        dataset: 'rows',
        settings: { preset: '', overrides: { speed: 1 } },
      }),
      'input',
    ],
    [
      server.call(trainer.startTraining, {
        name: 'x',
        dataset: 'rows',
        settings: { preset: '', overrides: { maxTokens: 9 } },
      }),
      'input',
    ],
    [watch('nothing'), 'not-found'],
    [server.call(inference.scoreRows, { model: '../../etc/passwd', rows: [row] }), 'input'],
    [server.call(inference.scoreRows, { model: 'model@9', rows: [row] }), 'not-found'],
    [server.call(inference.scoreRows, { model: 'model', rows: Array(1001).fill(row) }), 'input'],
    [server.call(inference.scoreFile, ScoreFileRequest.create({ source: ' '.repeat(17 * 2 ** 20) })), 'busy'],
    [server.call(evaluator.getEvaluation, { id: '../jobs' }), 'input'],
    [
      server.call(evaluator.evaluate, EvaluateRequest.create({ model: 'model' }), { timeoutMs: 1 }),
      'timeout',
    ],
  ] as const;
  const kinds = await Promise.all(
    refusals.map(([call]) =>
      call.then(
        () => 'accepted',
        (error) => error.kind,
      ),
    ),
  );
  expect(kinds).toEqual(refusals.map(([, kind]) => kind));
});
