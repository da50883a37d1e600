import { readPem, type Settings } from '@faultline/config';
import { InputError, messageOf } from '@faultline/errors';
import kafkajs, { type Consumer, type Kafka, type SASLOptions } from 'kafkajs';
import { mendKafkajs } from './kafka-mends';

const REQUEST_TIMEOUT_MS = 15_000;
export const HEARTBEAT_MS = 500;
/** How long a consumer that was killed can keep its partition. A default broker accepts nothing under 6 s. */
const SESSION_TIMEOUT_MS = 10_000;

export function createKafka(brokers: string, settings: Settings): Kafka {
  const { kafkaSaslMechanism: mechanism, kafkaUsername: username, kafkaPassword: password } = settings;
  if ([mechanism, username, password].some((value) => Boolean(value) !== Boolean(mechanism))) {
    throw new InputError(
      'SASL needs all of FAULTLINE_KAFKA_SASL_MECHANISM, FAULTLINE_KAFKA_USERNAME and FAULTLINE_KAFKA_PASSWORD',
    );
  }
  const [ca, cert, key] = [settings.kafkaCa, settings.kafkaCert, settings.kafkaKey].map(readPem);
  mendKafkajs();
  return new kafkajs.Kafka({
    clientId: 'faultline',
    brokers: brokers.split(',').map((broker) => broker.trim()),
    ssl: settings.kafkaTls || ca || cert ? { ca, cert, key } : undefined,
    sasl: mechanism && ({ mechanism, username, password } as SASLOptions),
    connectionTimeout: 4000,
    requestTimeout: REQUEST_TIMEOUT_MS,
    // Short, so that an outage is named at once. Waiting one out is the caller's choice.
    retry: { retries: 2, initialRetryTime: 100, maxRetryTime: 500 },
    logLevel: kafkajs.logLevel.NOTHING,
  });
}

/** `fetchWaitMs` is how long a broker may hold a fetch that finds nothing. Disconnecting waits for it. */
export function createConsumer(kafka: Kafka, groupId: string, fetchWaitMs = 250): Consumer {
  return kafka.consumer({
    groupId,
    sessionTimeout: SESSION_TIMEOUT_MS,
    rebalanceTimeout: SESSION_TIMEOUT_MS,
    heartbeatInterval: HEARTBEAT_MS,
    maxWaitTimeInMs: fetchWaitMs,
    maxBytesPerPartition: 4 * 1024 * 1024,
    allowAutoTopicCreation: false,
    // A consumer that restarted itself could outlive whoever disconnected it.
    retry: { retries: 5, initialRetryTime: 100, maxRetryTime: 1000, restartOnFailure: async () => false },
  });
}

/** kafkajs wraps an error in others as it retries. */
function chainOf(error: unknown): { name?: string; type?: string }[] {
  if (!(error instanceof Error)) return [];
  return [
    error,
    ...chainOf(error.cause),
    ...((error as { errors?: unknown[] }).errors ?? []).flatMap(chainOf),
  ];
}

export function hasType(error: unknown, pattern: RegExp): boolean {
  return chainOf(error).some(({ name, type }) => pattern.test(`${name} ${type}`));
}

export function isRefusal(error: unknown): boolean {
  return (
    hasType(error, /SASL|AUTHORIZATION_FAILED|MESSAGE_TOO_LARGE|POLICY_VIOLATION|INVALID_CONFIG/) ||
    /certificate/i.test(messageOf(error))
  );
}
