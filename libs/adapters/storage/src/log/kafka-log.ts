import type { Settings } from '@faultline/config';
import kafkajs, { type Admin, type Kafka, type Producer } from 'kafkajs';
import { type Patience, Remote } from '../remote';
import { createConsumer, createKafka, hasType, isRefusal } from './kafka-client';
import { KafkaReader } from './kafka-reader';
import { checkTopic, type Log, messagesGone } from './log';

const UNKNOWN_TOPIC = /UNKNOWN_TOPIC_OR_PARTITION/;
const ALL_REPLICAS = -1;
/** A message ends the wait at once, so this only sets how often an idle caller wakes. */
const QUEUE_FETCH_WAIT_MS = 1500;

/** Connects on first use. After any error the client is dropped, because kafkajs may keep stale brokers. */
class Reconnecting<Client extends Admin | Producer> {
  private current?: { client: Client; connected: Promise<void> };

  constructor(private readonly create: () => Client) {}

  async use<T>(call: (client: Client) => Promise<T>): Promise<T> {
    if (!this.current) {
      const client = this.create();
      this.current = { client, connected: client.connect() };
    }
    const { client, connected } = this.current;
    try {
      await connected;
      return await call(client);
    } catch (error) {
      if (this.current?.client === client) void this.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    const client = this.current?.client;
    this.current = undefined;
    await client?.disconnect().catch(() => undefined);
  }
}

/** Every topic has one partition: a data set needs its order, and a queue is shared in time (see `take`). */
export class KafkaLog implements Log {
  readonly location: string;
  private readonly kafka: Kafka;
  private readonly remote: Remote;
  private readonly admin = new Reconnecting(() => this.kafka.admin());
  private readonly producer = new Reconnecting(() =>
    this.kafka.producer({
      allowAutoTopicCreation: false,
      createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
    }),
  );

  constructor(
    brokers: string,
    private readonly settings: Settings,
    patience: Patience,
  ) {
    this.location = `Kafka at ${brokers}`;
    this.kafka = createKafka(brokers, settings);
    this.remote = new Remote(this.location, patience, isRefusal);
  }

  async createTopic(name: string): Promise<void> {
    const configEntries = [
      { name: 'cleanup.policy', value: 'delete' },
      // Else a broker's own setting would recompress every message.
      { name: 'compression.type', value: 'producer' },
      { name: 'retention.ms', value: String(this.settings.kafkaRetentionHours * 3_600_000) },
      { name: 'retention.bytes', value: '-1' },
    ];
    const topics = [{ topic: this.topicOf(name), numPartitions: 1, configEntries }];
    await this.remote.patiently(() =>
      this.admin.use((admin) => admin.createTopics({ topics, waitForLeaders: false })),
    );
  }

  async deleteTopic(name: string): Promise<void> {
    const topics = [this.topicOf(name)];
    await this.remote.patiently(() =>
      this.admin
        .use((admin) => admin.deleteTopics({ topics }))
        .catch((error: unknown) => hasType(error, UNKNOWN_TOPIC) || Promise.reject(error)),
    );
  }

  async append(name: string, value: Buffer): Promise<number> {
    const record = { topic: this.topicOf(name), acks: ALL_REPLICAS, messages: [{ partition: 0, value }] };
    return this.remote.patiently(async () => {
      const [written] = await this.producer.use((producer) => producer.send(record));
      // kafkajs resolves with nothing when it knows of no leader to send to.
      if (written?.baseOffset === undefined) throw new Error('no broker took the message');
      return Number(written.baseOffset);
    });
  }

  async *read(name: string, first: number, last: number): AsyncIterable<Buffer> {
    const topic = this.topicOf(name);
    let reader: KafkaReader | undefined;
    try {
      for (let offset = first; offset <= last; offset++) {
        const message = await this.remote.patiently(async () => {
          try {
            if (!reader) {
              await this.checkHolds(topic, offset, last);
              await (reader = new KafkaReader(this.kafka, topic, offset)).start();
            }
            return await reader.next();
          } catch (error) {
            void reader?.close();
            reader = undefined;
            throw error;
          }
        });
        if (Number(message.offset) !== offset || !message.value) throw messagesGone(topic);
        yield message.value;
      }
    } finally {
      await reader?.close();
    }
  }

  /**
   * A caller is a member of the topic's consumer group only while it waits here. One that is busy for hours
   * holds no partition, so no message waits behind it and no rebalance waits for it.
   */
  async take<T>(
    name: string,
    accept: (message: Buffer) => Promise<T | undefined>,
    signal: AbortSignal,
  ): Promise<T | undefined> {
    const topic = this.topicOf(name);
    const consumer = createConsumer(this.kafka, topic, QUEUE_FETCH_WAIT_MS);
    let accepted: T | undefined;
    let failure: unknown;
    let isOver = signal.aborted;
    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => {
      end = () => {
        isOver = true;
        resolve();
      };
    });
    const fail = (error: unknown): void => {
      failure ??= error;
      end();
    };
    signal.addEventListener('abort', end);
    consumer.on(consumer.events.CRASH, ({ payload }) => fail(payload.error));
    try {
      await consumer.connect();
      await consumer.subscribe({ topic, fromBeginning: true });
      await consumer.run({
        autoCommit: false,
        async eachMessage({ partition, message }) {
          if (isOver) return;
          try {
            accepted = await accept(message.value ?? Buffer.alloc(0));
            await consumer.commitOffsets([{ topic, partition, offset: String(Number(message.offset) + 1) }]);
            if (accepted !== undefined) end();
          } catch (error) {
            fail(error);
          }
        },
      });
      if (!isOver) await ended;
    } catch (error) {
      fail(error);
    }
    signal.removeEventListener('abort', end);
    // Outside the handler, where it would wait for itself. It lets a handler that is under way finish.
    await consumer.disconnect().catch(() => undefined);
    if (accepted === undefined && failure !== undefined) throw this.remote.failureOf(failure);
    return accepted;
  }

  check(): Promise<void> {
    return this.remote.promptly(() => this.admin.use((admin) => admin.describeCluster()));
  }

  async close(): Promise<void> {
    this.remote.close();
    await Promise.all([this.admin.close(), this.producer.close()]);
  }

  private async checkHolds(topic: string, first: number, last: number): Promise<void> {
    // Asking for a missing topic by name could make the broker create it.
    const [range] = await this.admin.use(async (admin) =>
      (await admin.listTopics()).includes(topic) ? admin.fetchTopicOffsets(topic) : [],
    );
    if (!range || Number(range.low) > first || Number(range.high) <= last) throw messagesGone(topic);
  }

  private topicOf(name: string): string {
    return checkTopic(`${this.settings.kafkaTopicPrefix}.${name}`);
  }
}
