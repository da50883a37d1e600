import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import { DataRecord } from '@faultline/proto';
import { InferenceServiceService as inference, ScoreFileRequest } from '@faultline/proto/services';
import { connect } from '@faultline/rpc';
import { temporaryFolder } from '@faultline/testing';
import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { describe, expect, it } from 'vitest';
import { createCli, eventually, listening, start } from './support/cli';
import { healthOf } from './support/grpc';
import { securityChecks } from './support/security-checks';
import { collect } from './support/storage-contract';

const fileOf = (lines: number) => `class A { void f() {\n${'confidential(x, y);\n'.repeat(lines)}} }`;
const request = (lines: number, model = '') => ScoreFileRequest.create({ model, source: fileOf(lines) });

describe('a server', () => {
  securityChecks({});

  it('batches calls, counts them, lists its services, and logs JSON without source code', async () => {
    const server = await createCli().serve(['inference'], {
      FAULTLINE_METRICS_PORT: '0',
      FAULTLINE_LOG_LEVEL: 'debug',
    });
    const client = connect(server.address);
    await Promise.all(Array.from({ length: 40 }, () => client.call(inference.scoreFile, request(3))));
    client.close();
    const metrics = await (await fetch(`http://${server.metricsAddress}/metrics`)).text();
    expect(metrics).toContain(
      'faultline_grpc_calls_total{method="/faultline.v1.InferenceService/ScoreFile",code="OK"} 40',
    );
    expect(metrics).toContain('faultline_batch_records_sum 40');
    expect(Number(/faultline_batch_records_count (\d+)/.exec(metrics)[1])).toBeLessThan(40);

    const definition = loadSync(
      installedPath('node_modules/@grpc/reflection/build/proto/grpc/reflection/v1/reflection.proto'),
    );
    const reflection = new (loadPackageDefinition(definition).grpc['reflection'].v1.ServerReflection)(
      server.address,
      credentials.createInsecure(),
    );
    const call = reflection.serverReflectionInfo();
    call.write({ listServices: '' });
    call.end({ fileContainingSymbol: 'faultline.v1.InferenceService' });
    const [listed, described] = await call.toArray();
    reflection.close();
    expect(listed.listServicesResponse.service).toContainEqual({ name: 'faultline.v1.InferenceService' });
    expect(Buffer.concat(described.fileDescriptorResponse.fileDescriptorProto).toString()).toContain(
      'explain_lines',
    );

    expect(server.address).toMatch(/^127\.0\.0\.1:/);
    expect(
      server.output.stderr
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).msg),
    ).toContain('call finished');
    expect(server.output.stderr).not.toContain('confidential');
  });

  it('refuses what overflows its queue, while our client and streams wait their turn', async () => {
    const client = connect((await createCli().serve(['inference'], { FAULTLINE_MAX_QUEUE: '2' })).address);
    const calls = Array.from({ length: 8 }, () => client.callOnce(inference.scoreFile, request(5000)));
    const outcomes = await Promise.all(
      calls.map((call) =>
        call.then(
          ({ lines }) => lines.length,
          (error) => error.kind,
        ),
      ),
    );
    expect(new Set(outcomes)).toEqual(new Set([5000, 'busy']));
    async function* records() {
      for (let sent = 0; sent < 20; sent++)
        yield { model: '', record: DataRecord.create({ file: request(2) }) };
    }
    const [streamed, ...patient] = await Promise.all([
      collect(client.exchange(inference.scoreStream, records())),
      ...Array.from({ length: 8 }, () => client.call(inference.scoreFile, request(300))),
    ]);
    expect([streamed.length, ...patient.map(({ lines }) => lines.length)]).toEqual([
      20,
      ...Array(8).fill(300),
    ]);
    client.close();
  });

  it('answers others while it works on a huge file, stops when its caller leaves, and keeps to its limits', async () => {
    const server = await createCli().serve(['inference'], { FAULTLINE_METRICS_PORT: '0' });
    const [client, leaving] = [connect(server.address), new AbortController()];
    const queued = async () =>
      /^faultline_queued_records (\d+)/m.exec(
        await (await fetch(`http://${server.metricsAddress}/metrics`)).text(),
      )[1];
    await client.call(inference.scoreFile, request(1));
    const huge = client.call(inference.scoreFile, request(200_000), { signal: leaving.signal });
    await eventually(async () => (await queued()) === '1');
    const others = Promise.all([client.call(inference.scoreFile, request(1)), healthOf(server.address)]);
    expect(await Promise.race([huge, others])).toMatchObject([{ lines: [{ line: 2 }] }, 'SERVING']);
    leaving.abort();
    await expect(huge).rejects.toMatchObject({ kind: 'cancelled' });
    await eventually(async () => (await queued()) === '0');

    const refusalOf = (source: string) =>
      client.call(inference.scoreFile, ScoreFileRequest.create({ source })).catch(({ message }) => message);
    const countless = {
      ...inference.scoreRows,
      requestSerialize: () => Buffer.alloc(8e6, Buffer.from([0x12, 0])),
    };
    await expect(client.call(countless, {})).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringContaining('at most 500000'),
    });
    expect(await refusalOf(fileOf(250_000))).toMatch(/the file has \d+ characters, and the limit is/);
    expect(await refusalOf(fileOf(20_000).replace('f()', `${'f'.repeat(200)}()`))).toMatch(
      /the reply would be over/,
    );
    client.close();
  });

  it('finishes a call under way after SIGTERM, from its own main', async () => {
    const server = await listening(start('inference', [], { ...createCli().env, FAULTLINE_PORT: '0' }));
    const client = connect(server.address);
    let replies = 0;
    async function* requests() {
      const record = DataRecord.create({ file: { source: fileOf(1) } });
      yield { model: '', record };
      await eventually(() => replies > 0);
      server.child.kill('SIGTERM');
      await eventually(() => server.output.stderr.includes('draining'));
      yield { model: '', record };
    }
    for await (const { lines } of client.exchange(inference.scoreStream, requests())) replies += lines.length;
    client.close();
    expect([replies, (await server.finished).code]).toEqual([2, 0]);
  });

  it('says plainly that its port is taken, and a client that it has gone', async () => {
    const cli = createCli({ FAULTLINE_LOG_LEVEL: 'warn' });
    const taken = createServer().listen(0, '127.0.0.1');
    await once(taken, 'listening');
    const { port } = taken.address();
    const second = await cli.run(['serve', 'inference', '--port', String(port)]);
    await once(taken.close(), 'close');
    expect(second).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^faultline: .*port is in use.*\n$/),
    });
    const client = await cli.run([
      'scan',
      installedPath('examples/java/unseen'),
      '--server',
      `127.0.0.1:${port}`,
    ]);
    expect(client).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(
        /^faultline: cannot reach the server at [\d.:]+: connect ECONNREFUSED [\d.:]+\n$/,
      ),
    });
  });

  it('is ready only once its default model exists', async () => {
    const cli = createCli();
    const { address, output } = await cli.serve(['inference'], { FAULTLINE_MODEL: 'later' });
    await eventually(() => output.stderr.includes('there is no model later'));
    expect([await healthOf(address), await healthOf(address, 'liveness')]).toEqual([
      'NOT_SERVING',
      'SERVING',
    ]);
    await cli.json(['models', 'import', installedPath('models/bundled'), '--name', 'later']);
    await eventually(async () => (await healthOf(address, 'faultline.v1.InferenceService')) === 'SERVING');
  });
});

it('predicts on several cores what it does on one', async () => {
  const input = Array.from({ length: 200 }, (_, index) =>
    JSON.stringify({ source: `${fileOf(1 + (index % 7))}${' '.repeat(5000)}` }),
  ).join('\n');
  const [one, two] = await Promise.all(
    ['1', '2'].map((threads) => createCli({ FAULTLINE_THREADS: threads }).run(['predict', '-'], { input })),
  );
  expect(one.stdout.trim().split('\n')).toHaveLength(200);
  expect(two).toEqual(one);
});

it('models: exports, imports, labels and prunes, and refuses a damaged export', async () => {
  const cli = createCli();
  const folder = join(temporaryFolder(), 'exported');
  await cli.json(['models', 'export', 'bundled', folder]);
  for (let copy = 0; copy < 3; copy++) await cli.json(['models', 'import', folder, '--name', 'copy']);
  await cli.json(['models', 'label', 'copy@1', 'stable']);
  expect(await cli.json(['models', 'prune', 'copy', '--keep', '1'])).toEqual({ removed: ['copy@2'] });
  const { models } = await cli.json(['models']);
  expect(models.filter(({ model }) => !model.startsWith('bundled'))).toMatchObject([
    { model: 'copy@1', labels: ['stable'] },
    { model: 'copy@3', labels: [] },
  ]);
  expect(await cli.json(['models', 'show', 'copy@stable'])).toMatchObject({
    model: 'copy@1',
    manifest: { formatVersion: 1 },
  });
  const findingsOf = async (model: string) =>
    (await cli.json(['scan', '-', '--model', model], { input: fileOf(2) })).findings;
  expect(await Promise.all(['copy@stable', folder].map(findingsOf))).toEqual(
    Array(2).fill(await findingsOf('bundled')),
  );

  writeFileSync(join(folder, 'weights.bin'), readFileSync(join(folder, 'weights.bin')).subarray(1));
  expect((await cli.run(['models', 'import', folder, '--name', 'copy'])).stderr).toContain(
    'weights.bin fails its checksum',
  );
});
