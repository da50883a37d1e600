import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '@faultline/installation';
import kafkajs from 'kafkajs';
import { createCertificate } from './certificates';
import { Daemon, freePort, isListening, LOOPBACK } from './daemon';

interface LocalKafka {
  daemon: Daemon;
  settings: Record<string, string>;
  /** For a second listener, with TLS and SASL. */
  secureSettings: Record<string, string>;
}

const JARS = installedPath('infra/local/target/kafka');
const JAVA = [
  'java',
  '-Xmx512m',
  '-XX:+UseSerialGC',
  '-XX:TieredStopAtLevel=1',
  '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn',
  '-cp',
  `${JARS}/*`,
];

/** The port opens before the broker can lead a partition. */
export async function hasBroker(address: string): Promise<boolean> {
  const admin = new kafkajs.Kafka({
    brokers: [address],
    logLevel: kafkajs.logLevel.NOTHING,
    retry: { retries: 0 },
  }).admin();
  return admin
    .connect()
    .then(() => admin.describeCluster())
    .then(
      ({ brokers }) => brokers.length > 0,
      () => false,
    )
    .finally(() => admin.disconnect());
}

/** One Apache Kafka broker that is its own controller. Needs Java 17, Maven and OpenSSL. */
export async function startKafka(folder: string): Promise<LocalKafka> {
  const pom = installedPath('infra/local/kafka-pom.xml');
  execFileSync(
    'mvn',
    ['--quiet', '--batch-mode', '--file', pom, 'dependency:copy-dependencies', `-DoutputDirectory=${JARS}`],
    // Else Maven prints colour codes even when it has nothing to say.
    { stdio: ['ignore', 2, 2], env: { MAVEN_OPTS: '-Djansi.noreset=true', ...process.env } },
  );
  const [plain, secure, controller] = [await freePort(), await freePort(), await freePort()];
  const { cert, key } = createCertificate(folder, 'kafka');
  writeFileSync(join(folder, 'kafka.pem'), readFileSync(key, 'utf8') + readFileSync(cert, 'utf8'));
  const password = randomUUID();
  const forClients = `PLAINTEXT://${LOOPBACK}:${plain},SASL_SSL://${LOOPBACK}:${secure}`;
  const properties = {
    'process.roles': 'broker,controller',
    'node.id': 1,
    'controller.quorum.voters': `1@${LOOPBACK}:${controller}`,
    'controller.listener.names': 'CONTROLLER',
    listeners: `${forClients},CONTROLLER://${LOOPBACK}:${controller}`,
    'advertised.listeners': forClients,
    'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT',
    'log.dirs': join(folder, 'kafka'),
    'offsets.topic.replication.factor': 1,
    'offsets.topic.num.partitions': 1,
    'group.initial.rebalance.delay.ms': 0,
    'ssl.keystore.type': 'PEM',
    'ssl.keystore.location': join(folder, 'kafka.pem'),
    'sasl.enabled.mechanisms': 'PLAIN',
    'listener.name.sasl_ssl.plain.sasl.jaas.config': `org.apache.kafka.common.security.plain.PlainLoginModule required user_faultline="${password}";`,
  };
  const file = join(folder, 'kafka.properties');
  writeFileSync(
    file,
    Object.entries(properties)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(''),
  );
  execFileSync(
    JAVA[0],
    [
      ...JAVA.slice(1),
      'kafka.tools.StorageTool',
      'format',
      '--cluster-id',
      'faultline-local-broker',
      '--config',
      file,
    ],
    { stdio: 'pipe' },
  );

  const address = `${LOOPBACK}:${plain}`;
  const daemon = new Daemon(
    [...JAVA, 'kafka.Kafka', file],
    join(folder, 'kafka.log'),
    async () => (await isListening(plain)) && hasBroker(address),
  );
  await daemon.start();
  return {
    daemon,
    settings: { FAULTLINE_KAFKA_BROKERS: address },
    secureSettings: {
      FAULTLINE_KAFKA_BROKERS: `${LOOPBACK}:${secure}`,
      FAULTLINE_KAFKA_CA: cert,
      FAULTLINE_KAFKA_SASL_MECHANISM: 'plain',
      FAULTLINE_KAFKA_USERNAME: 'faultline',
      FAULTLINE_KAFKA_PASSWORD: password,
    },
  };
}
