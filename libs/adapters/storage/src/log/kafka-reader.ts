import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import type { Consumer, EachBatchPayload, Kafka, KafkaMessage } from 'kafkajs';
import { within } from '../remote';
import { createConsumer, HEARTBEAT_MS } from './kafka-client';

const STALL_MS = 20_000;

/** Pulls a topic's messages from an offset on. kafkajs reads only in groups, so each reader has one of its own. */
export class KafkaReader {
  private readonly consumer: Consumer;
  private readonly arrived = new PassThrough({ objectMode: true, highWaterMark: 2 });
  private readonly messages = this.arrived[Symbol.asyncIterator]() as AsyncIterator<KafkaMessage>;
  private readonly closed = new AbortController();

  constructor(
    kafka: Kafka,
    private readonly topic: string,
    private nextOffset: number,
  ) {
    this.consumer = createConsumer(kafka, `${topic}.reader.${randomUUID()}`);
    // An error that comes between two reads is thrown by the next.
    this.arrived.on('error', () => undefined);
  }

  async start(): Promise<void> {
    const { consumer, topic } = this;
    consumer.on(consumer.events.CRASH, ({ payload }) => this.arrived.destroy(payload.error));
    // Nothing is committed, so every join would otherwise start from the beginning.
    consumer.on(consumer.events.GROUP_JOIN, () =>
      consumer.seek({ topic, partition: 0, offset: String(this.nextOffset) }),
    );
    await consumer.connect();
    await consumer.subscribe({ topic, fromBeginning: true });
    await consumer.run({ autoCommit: false, eachBatch: (batch) => this.receive(batch) });
  }

  async next(): Promise<KafkaMessage> {
    return (await within(STALL_MS, this.messages.next())).value as KafkaMessage;
  }

  async close(): Promise<void> {
    this.closed.abort();
    await this.consumer.disconnect().catch(() => undefined);
  }

  private async receive({ batch, heartbeat }: EachBatchPayload): Promise<void> {
    // kafkajs sends no heartbeat while a handler waits. A failed one shows at the next fetch.
    const beating = setInterval(() => void heartbeat().catch(() => undefined), 2 * HEARTBEAT_MS);
    try {
      for (const message of batch.messages) {
        if (Number(message.offset) < this.nextOffset || this.closed.signal.aborted) continue;
        this.nextOffset = Number(message.offset) + 1;
        if (!this.arrived.write(message))
          await once(this.arrived, 'drain', { signal: this.closed.signal }).catch(() => undefined);
      }
    } finally {
      clearInterval(beating);
    }
  }
}
