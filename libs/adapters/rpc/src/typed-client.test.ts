import { promisify } from 'node:util';
import { Failure } from '@faultline/errors';
import { InferenceServiceService, ScoreStreamResponse } from '@faultline/proto/services';
import { Server, ServerCredentials } from '@grpc/grpc-js';
import { afterAll, expect, it } from 'vitest';
import { bidirectional, unary } from './handlers';
import { requireToken } from './security';
import { createClient } from './typed-client';

let failures: Failure[] = [];
const server = new Server({ interceptors: [requireToken('secret')] });
server.addService(InferenceServiceService, {
  scoreFile: unary(async ({ source, explainLines }) => {
    if (failures.length > 0) throw failures.shift();
    return { model: `${source} ${explainLines.length}`, lines: [], warnings: [] };
  }),
  scoreStream: bidirectional(async function* (requests) {
    for await (const { record } of requests) yield ScoreStreamResponse.create({ id: record.row.instance });
  }),
});
const port = await promisify(server.bindAsync.bind(server))(
  '127.0.0.1:0',
  ServerCredentials.createInsecure(),
);
const client = createClient(`127.0.0.1:${port}`, { token: 'secret', retries: 2 });
afterAll(() => {
  client.close();
  server.forceShutdown();
});

it('fills in what a request leaves out, at any depth', async () => {
  expect((await client.inference.scoreFile({ source: 'a' })).model).toBe('a 0');
  const ids = [];
  for await (const { id } of client.inference.scoreStream([{ record: { row: { instance: 'b' } } }]))
    ids.push(id);
  expect(ids).toEqual(['b']);
});

it.each([
  [['busy', 'unavailable'], undefined, 0],
  [['busy', 'busy', 'busy', 'busy'], 'busy', 1],
  [['input', 'input'], 'input', 1],
])('after %j ends with %s', async (kinds, expected, unused) => {
  failures = kinds.map((kind) => new Failure(kind, 'no'));
  const { kind } = await client.inference.scoreFile({}).catch((error) => error);
  expect([kind, failures.length]).toEqual([expected, unused]);
});

it('is refused without the token', async () => {
  const stranger = createClient(`127.0.0.1:${port}`);
  await expect(stranger.inference.scoreFile({})).rejects.toMatchObject({ kind: 'denied' });
  stranger.close();
});
