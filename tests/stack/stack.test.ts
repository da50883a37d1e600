import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { resolveConfig } from '@faultline/config';
import { startServers } from '@faultline/local-servers';
import { unpackArrays } from '@faultline/network';
import {
  InferenceServiceService,
  JobState,
  ScoreFileRequest,
  TrainerServiceService,
} from '@faultline/proto/services';
import type { Connection } from '@faultline/rpc';
import { DatasetRepository, ModelRegistry, SHARED_QUEUE, type Storage } from '@faultline/storage';
import { temporaryFolder } from '@faultline/testing';
import kafkajs from 'kafkajs';
import { afterAll, afterEach, describe, expect, it } from 'vitest';
import { createCli, eventually } from '../support/cli';
import { healthOf } from '../support/grpc';
import { plantedRows, plantedSplits, setFlags, SMALL_MODEL_FLAGS, writeJsonLines } from '../support/rows';
import { securityChecks } from '../support/security-checks';
import { collect, storageContract } from '../support/storage-contract';
import { createCluster } from './cluster';

const servers = await startServers();
console.log(`Servers: ${servers.description}`);
afterAll(() => servers.stop());
afterEach(() => Promise.all([servers.kafka.start(), servers.s3.start()]));

const splits = plantedSplits(temporaryFolder());
const LONG_RUN = { epochs: 40, patience: 40, snapshotEvery: 40 };
const SOURCE = 'class A { int f(int x) { return x + 1; } }';
const newCluster = () => createCluster(servers.settings);
const jobsOf = async (trainer: Connection) => (await trainer.call(TrainerServiceService.listJobs, {})).jobs;
const submit = async (trainer: Connection, name: string, overrides: object) =>
  (
    await trainer.call(TrainerServiceService.startTraining, {
      name,
      dataset: 'rows',
      settings: { preset: '', overrides },
    })
  ).job.id;
const finished = async (trainer: Connection, jobId: string) =>
  (await collect(trainer.watch(TrainerServiceService.watchJob, { jobId }))).at(-1).job;
const score = (inference: Connection, model = '') =>
  inference.call(InferenceServiceService.scoreFile, ScoreFileRequest.create({ model, source: SOURCE }));

async function withKafkaAdmin<T>(use: (admin: kafkajs.Admin) => Promise<T>) {
  const admin = new kafkajs.Kafka({
    brokers: [servers.settings.FAULTLINE_KAFKA_BROKERS],
    logLevel: kafkajs.logLevel.NOTHING,
  }).admin();
  await admin.connect();
  return use(admin).finally(() => admin.disconnect());
}

const datasetTopics = async (prefix: string) =>
  (await withKafkaAdmin((admin) => admin.listTopics())).filter((topic) =>
    topic.startsWith(`${prefix}.dataset.`),
  );

/** Large enough that encoding it takes some seconds. */
function largeSplits() {
  const rows = plantedRows(6000, 'large').map((row) => ({
    ...row,
    context_before: 'a(b, c);\n'.repeat(120),
  }));
  return ['--train', writeJsonLines(join(temporaryFolder(), 'large.jsonl'), rows), ...splits.slice(2)];
}

describe('the storage contract', () => {
  const cluster = newCluster();
  storageContract(() => cluster.storage());
});

it('1. four processes give the metrics of the embedded run', async () => {
  const cluster = newCluster();
  const [tokenizer, trainer, inference] = await Promise.all(
    ['tokenizer', 'trainer', 'inference'].map((name) => cluster.service(name)),
  );
  const evaluator = await cluster.service('evaluator', { FAULTLINE_INFERENCE_ADDRESS: inference.address });
  const addresses = {
    FAULTLINE_TOKENIZER_ADDRESS: tokenizer.address,
    FAULTLINE_TRAINER_ADDRESS: trainer.address,
    FAULTLINE_EVALUATOR_ADDRESS: evaluator.address,
  };
  const args = ['run', ...splits, ...SMALL_MODEL_FLAGS, '--name', 'same', '--set', 'epochs=3'];
  const [remote, embedded] = await Promise.all([createCli(addresses).json(args), createCli().json(args)]);
  expect(remote.test).toEqual({ ...embedded.test, train_seconds: expect.any(Number) });
  expect(remote.test.auc).not.toBe(0.5);
  expect(await healthOf(evaluator.address)).toBe('SERVING');
});

it('2. a killed trainer is replaced, and the weights are those of an unbroken run', async () => {
  const cluster = newCluster();
  await cluster.cli().json(['tokenize', ...splits, ...SMALL_MODEL_FLAGS, '--name', 'rows']);
  const storage = await cluster.storage();
  const first = await cluster.service('trainer');
  // 25 steps make an epoch, so snapshots fall inside epochs.
  const jobId = await submit(first.client, 'broken', { ...LONG_RUN, snapshotEvery: 37 });
  await eventually(() => storage.store.get(`jobs/${jobId}/snapshot.bin`));
  first.child.kill('SIGKILL');
  const second = await cluster.service('trainer');
  expect(await finished(second.client, jobId)).toMatchObject({ model: 'broken@1', attempts: 2 });
  expect(second.output.stderr).toContain('"resumed":true');
  await finished(second.client, await submit(second.client, 'unbroken', LONG_RUN));
  const weightsOf = async (name: string) =>
    unpackArrays((await new ModelRegistry(storage.store).read(name)).checkpoint.files['weights.bin'], name)
      .arrays;
  expect(await weightsOf('broken')).toEqual(await weightsOf('unbroken'));
});

it('3. a tokenizer that is killed leaves no data set, and a second attempt has exact counts', async () => {
  const cluster = newCluster();
  const datasets = new DatasetRepository(await cluster.storage());
  const args = ['tokenize', ...largeSplits(), '--preset', 'baseline', '--name', 'rows'];
  const doomed = await cluster.service('tokenizer');
  const attempt = createCli({ FAULTLINE_TOKENIZER_ADDRESS: doomed.address }).run(args);
  await withKafkaAdmin((admin) =>
    eventually(async () => {
      const topic = (await admin.listTopics()).find((name) =>
        name.startsWith(cluster.env.FAULTLINE_KAFKA_TOPIC_PREFIX),
      );
      return topic && Number((await admin.fetchTopicOffsets(topic))[0].high) > 0;
    }),
  );
  doomed.child.kill('SIGKILL');
  expect((await attempt).code).toBe(3);
  expect(await datasets.list()).toEqual([]);
  const result = await createCli({
    FAULTLINE_TOKENIZER_ADDRESS: (await cluster.service('tokenizer')).address,
  }).json(args);
  expect(result).toMatchObject({
    dataset: 'rows@1',
    splits: { train: { records: 6000, buggy_lines: 3000 } },
  });
  expect(await collect(datasets.read('rows', 'train-instances'))).toHaveLength(6000);
});

it('4. a run outlasts a restart of Kafka and then of S3, while inference serves and errors name the server', async () => {
  const cluster = newCluster();
  const storage = await cluster.storage();
  const registry = new ModelRegistry(storage.store);
  await registry.publish('served', (await registry.read('bundled')).checkpoint);
  const inference = await cluster.service('inference', { FAULTLINE_MODEL: 'served' });
  const tokenizer = await cluster.service('tokenizer');
  await score(inference.client);
  const run = cluster
    .cli()
    .run([
      'run',
      ...largeSplits(),
      ...SMALL_MODEL_FLAGS,
      ...setFlags({ epochs: 1, snapshotEvery: 5, maxTokens: 400 }),
      '--name',
      'tough',
      '--format',
      'json',
    ]);

  async function outage(server: 'kafka' | 's3', name: RegExp) {
    await servers[server].stop();
    // With an hour's patience, only an error that does not wait for the server can come back at all.
    const refused = await cluster
      .cli({ FAULTLINE_OUTAGE_SECONDS: '3600' })
      .run(['tokenize', ...splits, '--name', 'refused']);
    expect(refused).toMatchObject({ code: 3, stderr: expect.stringMatching(name) });
    await eventually(async () => (await healthOf(tokenizer.address)) === 'NOT_SERVING');
    expect((await score(inference.client)).model).toBe('served@1');
    expect(await healthOf(inference.address)).toBe('SERVING');
    await servers[server].start();
    await eventually(async () => (await healthOf(tokenizer.address)) === 'SERVING');
  }
  await eventually(async () => (await datasetTopics(cluster.env.FAULTLINE_KAFKA_TOPIC_PREFIX)).length > 0);
  await outage('kafka', /Kafka at \S+ is not available/);
  await eventually(
    async () => (await storage.store.list('jobs')).some((key) => key.endsWith('snapshot.bin')),
    240_000,
  );
  await outage('s3', /S3 at \S+ is not available/);
  const { code, stdout, stderr } = await run;
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(/Kafka at \S+ is not available[^]*S3 at \S+ is not available/);
  expect(JSON.parse(stdout)).toMatchObject({
    model: 'tough@1',
    test: { records: 80, splits: { train: { records: 6000 } } },
  });
});

it('5. five swaps and a corrupt upload fail no request of 32 clients', async () => {
  const cluster = newCluster();
  const { store } = await cluster.storage();
  const registry = new ModelRegistry(store);
  const { checkpoint } = await registry.read('bundled');
  const publish = (files = checkpoint.files) =>
    registry.publish('live', { manifest: { ...checkpoint.manifest, id: crypto.randomUUID() }, files });
  await registry.label(await publish(), 'stable');
  const inference = await cluster.service('inference');
  const seen = { live: new Set<string>(), 'live@stable': new Set<string>() };
  const failures: unknown[] = [];
  let isOver = false;
  const deadline = Date.now() + 240_000;
  const clients = Array.from({ length: 32 }, async (_, client) => {
    const wanted = client % 2 ? 'live' : 'live@stable';
    while (!isOver && Date.now() < deadline)
      await score(inference.client, wanted).then(
        ({ model }) => seen[wanted].add(model),
        (error) => failures.push(error),
      );
  });
  try {
    await eventually(() => seen.live.size > 0 && seen['live@stable'].size > 0);
    for (let swap = 0; swap < 5; swap++) {
      if (swap === 2) {
        await registry.label(
          await publish({ ...checkpoint.files, 'weights.bin': checkpoint.files['weights.bin'].subarray(9) }),
          'stable',
        );
        await eventually(() => inference.output.stderr.includes('fails its checksum'));
        await sleep(500);
      }
      const version = await registry.label(await publish(), 'stable');
      await eventually(() => seen.live.has(version) && seen['live@stable'].has(version));
    }
  } finally {
    isOver = true;
    await Promise.all(clients);
  }
  expect(failures).toEqual([]);
  for (const versions of Object.values(seen))
    expect([...versions]).toEqual([1, 2, 3, 5, 6, 7].map((version) => `live@${version}`));
});

it('6. two trainers share four jobs, and each is finished once', async () => {
  const cluster = newCluster();
  await cluster.cli().json(['tokenize', ...splits, ...SMALL_MODEL_FLAGS, '--name', 'rows']);
  const [{ client }] = await Promise.all([cluster.service('trainer'), cluster.service('trainer')]);
  const ids = await Promise.all(
    [0, 1, 2, 3].map((seed) => submit(client, 'shared', { ...LONG_RUN, epochs: 20, seed })),
  );
  await Promise.all(ids.map((id) => finished(client, id)));
  const jobs = await jobsOf(client);
  expect(jobs.map(({ state, attempts }) => [state, attempts])).toEqual(
    Array(4).fill([JobState.JOB_STATE_SUCCEEDED, 1]),
  );
  expect(jobs.map(({ model }) => model).sort()).toEqual(['shared@1', 'shared@2', 'shared@3', 'shared@4']);
  expect(new Set(jobs.map(({ worker }) => worker)).size).toBe(2);
});

describe('7. wrong credentials are refused', () => {
  const messageOf = (check: Promise<void>) =>
    check.then(
      () => 'accepted',
      (error) => error.message,
    );

  describe('by the services', () => securityChecks(newCluster().env));

  it('by S3', async () => {
    const { store } = await newCluster().storage({ FAULTLINE_S3_SECRET_KEY: 'not-the-secret' });
    expect(await messageOf(store.check())).toMatch(/^S3 at \S+ refused/);
    expect(await messageOf(store.put('key', Buffer.from('x')))).toMatch(/refused/);
  });

  it('by Kafka over TLS and SASL', async ({ skip }) => {
    skip(!servers.secureKafkaSettings, 'the Kafka container has no TLS listener');
    const check = async (more) =>
      messageOf((await newCluster().storage({ ...servers.secureKafkaSettings, ...more })).log.check());
    expect(await check({})).toBe('accepted');
    expect(await check({ FAULTLINE_KAFKA_PASSWORD: 'not-the-password' })).toMatch(
      /^Kafka at \S+ refused: SASL/,
    );
    expect(await check({ FAULTLINE_KAFKA_CA: '', FAULTLINE_KAFKA_TLS: 'true' })).toMatch(
      /refused.*certificate/,
    );
  });
});

it('states retention on its topics, and says when a data set has begun to expire', async () => {
  const cluster = newCluster();
  const storage: Storage = await cluster.storage({ FAULTLINE_KAFKA_RETENTION_HOURS: '5' });
  const datasets = new DatasetRepository(storage);
  await datasets.create('old', undefined, async (write) => {
    await write(
      'test-records',
      (async function* () {
        yield Buffer.alloc(2_000_000);
      })(),
    );
    return { config: resolveConfig('baseline'), splits: {}, warnings: [] };
  });
  const [topic] = await datasetTopics(cluster.env.FAULTLINE_KAFKA_TOPIC_PREFIX);
  await withKafkaAdmin(async (admin) => {
    const resources = [
      { type: kafkajs.ConfigResourceTypes.TOPIC, name: topic, configNames: ['retention.ms'] },
    ];
    expect(
      (await admin.describeConfigs({ resources, includeSynonyms: false })).resources[0].configEntries[0]
        .configValue,
    ).toBe('18000000');
    await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: '1' }] });
  });
  await expect(collect(datasets.read('old@1', 'test-records'))).rejects.toThrow('data set old@1 has expired');
});

it('reads its topics, and those of release 0.1.0, from a broker that compresses', async () => {
  const cluster = newCluster();
  const { log } = await cluster.storage();
  const topicOf = (name: string) => `${cluster.env.FAULTLINE_KAFKA_TOPIC_PREFIX}.${name}`;
  const messages = [Buffer.from('a'), Buffer.from(SOURCE.repeat(12_000)), randomBytes(512 * 1024)];
  const { BROKER, TOPIC } = kafkajs.ConfigResourceTypes;
  await withKafkaAdmin(async (admin) => {
    const configureBroker = (...configEntries) =>
      admin.alterConfigs({ validateOnly: false, resources: [{ type: BROKER, name: '1', configEntries }] });
    const compressionOf = async (name: string) => {
      const resources = [{ type: TOPIC, name: topicOf(name), configNames: ['compression.type'] }];
      const described = await admin.describeConfigs({ resources, includeSynonyms: false });
      return described.resources[0].configEntries[0].configValue;
    };
    // Release 0.1.0 left compression to the broker.
    await admin.createTopics({ topics: [{ topic: topicOf('old') }], waitForLeaders: false });
    await log.createTopic('new');
    const codecs = ['snappy', 'lz4', 'zstd'];
    try {
      for (const value of codecs) {
        await configureBroker({ name: 'compression.type', value });
        await expect.poll(() => compressionOf('old'), { timeout: 20_000 }).toBe(value);
        for (const message of messages) for (const name of ['old', 'new']) await log.append(name, message);
      }
      expect(await compressionOf('new')).toBe('producer');
    } finally {
      await configureBroker();
    }
    const written = codecs.flatMap(() => messages);
    for (const name of ['old', 'new']) {
      const read = await collect(log.read(name, 0, written.length - 1));
      expect(read.map((message, index) => message.equals(written[index]))).toEqual(written.map(() => true));
    }
  });
});

it('an idle trainer uses under 1% of a core', async ({ skip }) => {
  if (process.platform !== 'linux') skip("a process's CPU time is read from /proc");
  const cluster = newCluster();
  const { child, output } = await cluster.service('trainer');
  const queue = `${cluster.env.FAULTLINE_KAFKA_TOPIC_PREFIX}.${SHARED_QUEUE}`;
  const isWaitingForJobs = () =>
    withKafkaAdmin((admin) => admin.describeGroups([queue])).then(
      ({ groups }) => groups[0].state === 'Stable',
      () => false,
    );
  await eventually(isWaitingForJobs);
  const cpuSeconds = () => {
    const [user, system] = readFileSync(`/proc/${child.pid}/stat`, 'utf8')
      .split(') ')[1]
      .split(' ')
      .slice(11);
    return (Number(user) + Number(system)) / 100;
  };
  const shareOfCore = async (seconds: number) => {
    const before = cpuSeconds();
    await sleep(seconds * 1000);
    return (cpuSeconds() - before) / seconds;
  };
  // V8 compiles and compacts for a while after the start.
  await expect.poll(() => shareOfCore(10), { timeout: 45_000 }).toBeLessThan(0.01);
  expect(await isWaitingForJobs()).toBe(true);
  expect(output.stderr).not.toContain('TimeoutNegativeWarning');
});
