import { createHash } from 'node:crypto';
import { checkFormatVersion, Failure } from '@faultline/errors';
import { Batch } from '@faultline/proto';
import type { Log } from '../log/log';

const BATCH_FORMAT_VERSION = 1;
/** Half of a default Kafka broker's message limit. */
const MAX_PAYLOAD_BYTES = 512 * 1024;
const LENGTH_BYTES = 4;

/** Where a stream of messages lies in its topic, and how to tell that it came back whole. */
export interface StreamExtent {
  firstOffset: number;
  lastOffset: number;
  count: number;
  sha256: string;
}

export async function writeStream(
  log: Log,
  topic: string,
  stream: string,
  messages: AsyncIterable<Uint8Array>,
): Promise<StreamExtent> {
  const hash = createHash('sha256');
  const payload = Buffer.allocUnsafe(MAX_PAYLOAD_BYTES);
  let [filled, sequence, count, firstOffset, lastOffset] = [0, 0, 0, 0, -1];

  async function flush(): Promise<void> {
    const batch = {
      formatVersion: BATCH_FORMAT_VERSION,
      stream,
      sequence,
      payload: payload.subarray(0, filled),
    };
    hash.update(batch.payload);
    lastOffset = await log.append(topic, Buffer.from(Batch.encode(batch).finish()));
    if (sequence++ === 0) firstOffset = lastOffset;
    filled = 0;
  }

  for await (const message of messages) {
    const length = Buffer.allocUnsafe(LENGTH_BYTES);
    length.writeUInt32LE(message.length);
    for (let rest = Buffer.concat([length, message]); rest.length > 0;) {
      const copied = rest.copy(payload, filled);
      filled += copied;
      rest = rest.subarray(copied);
      if (filled === MAX_PAYLOAD_BYTES) await flush();
    }
    count++;
  }
  if (filled > 0) await flush();
  return { firstOffset, lastOffset, count, sha256: hash.digest('hex') };
}

/** Yields each message once. Throws at the end, at the latest, unless count and checksum are as written. */
export async function* readStream(
  log: Log,
  topic: string,
  stream: string,
  extent: StreamExtent,
): AsyncGenerator<Buffer> {
  const corrupt = (cause: string): Failure =>
    new Failure('corrupt', `stream ${stream} of topic ${topic} is corrupt: ${cause}`);
  const hash = createHash('sha256');
  let pending: Buffer = Buffer.alloc(0);
  let [sequence, count] = [0, 0];
  for await (const bytes of log.read(topic, extent.firstOffset, extent.lastOffset)) {
    let batch: Batch;
    try {
      batch = Batch.decode(bytes);
    } catch {
      throw corrupt(`batch ${sequence} cannot be decoded`);
    }
    checkFormatVersion(`a message of topic ${topic}`, batch.formatVersion, BATCH_FORMAT_VERSION);
    if (batch.stream !== stream || batch.sequence < sequence) continue;
    if (batch.sequence > sequence++) throw corrupt(`batch ${sequence - 1} is missing`);
    hash.update(batch.payload);
    pending = Buffer.concat([pending, batch.payload]);
    while (pending.length >= LENGTH_BYTES) {
      const end = LENGTH_BYTES + pending.readUInt32LE();
      if (end > pending.length) break;
      count++;
      yield pending.subarray(LENGTH_BYTES, end);
      pending = pending.subarray(end);
    }
  }
  if (count !== extent.count)
    throw corrupt(`it has ${count} messages, and its manifest says ${extent.count}`);
  if (hash.digest('hex') !== extent.sha256) throw corrupt('its checksum differs from the manifest');
}
