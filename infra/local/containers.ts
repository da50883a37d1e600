import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseEnv } from 'node:util';
import { installedPath } from '@faultline/installation';
import { KafkaContainer } from '@testcontainers/kafka';
import { MinioContainer } from '@testcontainers/minio';
import { getContainerRuntimeClient, type StartedTestContainer } from 'testcontainers';
import { answersHttp } from './ceph';
import { freePort } from './daemon';
import { hasBroker } from './kafka';
import type { Restartable, Servers } from './server-types';

const KAFKA_IMAGE = process.env.KAFKA_TEST_IMAGE ?? 'confluentinc/cp-kafka:7.9.0';
const [KAFKA_PORT, MINIO_PORT] = [9093, 9000];

function minioImage(): string {
  const pinned = parseEnv(readFileSync(installedPath('infra/.env'), 'utf8')) as {
    MINIO_IMAGE: string;
  };
  return process.env.MINIO_IMAGE ?? pinned.MINIO_IMAGE;
}

async function restartable(
  started: StartedTestContainer,
  isReady: () => Promise<boolean>,
): Promise<Restartable> {
  const container = (await getContainerRuntimeClient()).container.getById(started.getId());
  return {
    stop: async () => void (await container.stop({ t: 5 })),
    async start() {
      if (!(await container.inspect()).State.Running) await container.start();
      while (!(await isReady())) await sleep(200);
    },
  };
}

/** The module exposes its port again just before it creates the container, which drops the host's port. */
class KafkaOnFixedPort extends KafkaContainer {
  constructor(private readonly hostPort: number) {
    super(KAFKA_IMAGE);
  }

  protected override async beforeContainerCreated(): Promise<void> {
    await super.beforeContainerCreated();
    this.withExposedPorts({ container: KAFKA_PORT, host: this.hostPort });
  }
}

/** Host ports are fixed, because a container that is started again would otherwise get new ones. */
export async function startContainers(): Promise<Servers> {
  const [kafkaPort, minioPort, secret] = [await freePort(), await freePort(), randomUUID()];
  const kafka = await new KafkaOnFixedPort(kafkaPort).withKraft().start();
  const minio = await new MinioContainer(minioImage())
    .withUsername('faultline')
    .withPassword(secret)
    .withExposedPorts({ container: MINIO_PORT, host: minioPort })
    .start();
  const [brokers, endpoint] = [`${kafka.getHost()}:${kafkaPort}`, minio.getConnectionUrl()];
  return {
    description: 'Kafka and MinIO in containers (testcontainers)',
    settings: {
      FAULTLINE_KAFKA_BROKERS: brokers,
      FAULTLINE_S3_ENDPOINT: endpoint,
      FAULTLINE_S3_ACCESS_KEY: 'faultline',
      FAULTLINE_S3_SECRET_KEY: secret,
    },
    kafka: await restartable(kafka, () => hasBroker(brokers)),
    s3: await restartable(minio, () => answersHttp(endpoint)),
    stop: async () => void (await Promise.all([kafka.stop(), minio.stop()])),
  };
}
