import { createRequire } from 'node:module';
import { Failure } from '@faultline/errors';
import { decompress as fromZstd } from 'fzstd';
import kafkajs from 'kafkajs';
import lz4 from 'lz4js';
import snappy from 'snappyjs';

const SNAPPY_STREAM = Buffer.from('\x82SNAPPY\0', 'latin1');
const SNAPPY_HEADER_BYTES = 16;

/** Java's clients, and so brokers, write a header and then blocks with their lengths. Others write one block. */
function fromSnappy(bytes: Buffer): Uint8Array {
  if (!bytes.subarray(0, SNAPPY_STREAM.length).equals(SNAPPY_STREAM)) return snappy.uncompress(bytes);
  const blocks: Uint8Array[] = [];
  for (let start = SNAPPY_HEADER_BYTES; start < bytes.length;) {
    const end = start + 4 + bytes.readUInt32BE(start);
    blocks.push(snappy.uncompress(bytes.subarray(start + 4, end)));
    start = end;
  }
  return Buffer.concat(blocks);
}

/** A broker may have recompressed what it holds, and kafkajs reads only gzip. */
function addDecoders(): void {
  const { CompressionCodecs, CompressionTypes } = kafkajs;
  const decoders = [
    [CompressionTypes.Snappy, fromSnappy],
    [CompressionTypes.LZ4, lz4.decompress],
    [CompressionTypes.ZSTD, fromZstd],
  ] as const;
  for (const [type, decode] of decoders) {
    CompressionCodecs[type] = () => ({
      compress: () => Promise.reject(new Failure('internal', 'messages are sent uncompressed')),
      decompress: async (bytes: Buffer) => Buffer.from(decode(bytes)),
    });
  }
}

interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests: (this: RequestQueue) => void;
}

/** With nothing waiting, kafkajs 2.2.4 arms a timer with a negative delay, again every millisecond. */
function letIdleQueuesSleep(): void {
  const { prototype } = createRequire(import.meta.url)('kafkajs/src/network/requestQueue') as {
    prototype: RequestQueue;
  };
  const schedule = prototype.scheduleCheckPendingRequests;
  prototype.scheduleCheckPendingRequests = function () {
    if (this.pending.length > 0) schedule.call(this);
  };
}

let isMended = false;

export function mendKafkajs(): void {
  if (isMended) return;
  isMended = true;
  addDecoders();
  letIdleQueuesSleep();
}
