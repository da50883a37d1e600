import { crc32 } from 'node:zlib';
import { checkFormatVersion, Failure } from '@faultline/errors';
import type { Arrays } from '../network/parameters';

// Layout, little-endian: the CRC-32 of all that follows, the header's length, a JSON header, the values.

const ARRAY_FORMAT_VERSION = 1;
const PREFIX_BYTES = 8;

type Precision = 'float32' | 'bfloat16';

interface Header {
  formatVersion: number;
  precision: Precision;
  arrays: { name: string; shape: number[] }[];
  note?: unknown;
}

function toBytes(values: Float32Array, precision: Precision): Uint8Array {
  if (precision === 'float32') return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const bits = new Uint32Array(values.buffer, values.byteOffset, values.length);
  return new Uint8Array(Uint16Array.from(bits, (word) => (word + 0x8000) >>> 16).buffer);
}

function toValues(bytes: Uint8Array, precision: Precision): Float32Array {
  const { buffer } = new Uint8Array(bytes);
  if (precision === 'float32') return new Float32Array(buffer);
  const halves = new Uint16Array(buffer);
  const bits = new Uint32Array(halves.length);
  for (let index = 0; index < halves.length; index++) bits[index] = halves[index] << 16;
  return new Float32Array(bits.buffer);
}

export function packArrays(
  arrays: Arrays,
  { precision = 'float32', note }: Partial<Pick<Header, 'precision' | 'note'>> = {},
): Buffer {
  const listing = [...arrays].map(([name, { shape }]) => ({ name, shape }));
  const header = Buffer.from(
    JSON.stringify({ formatVersion: ARRAY_FORMAT_VERSION, precision, arrays: listing, note }),
  );
  const bytes = Buffer.concat([
    Buffer.alloc(PREFIX_BYTES),
    header,
    ...[...arrays.values()].map(({ values }) => toBytes(values, precision)),
  ]);
  bytes.writeUInt32LE(header.length, 4);
  bytes.writeUInt32LE(crc32(bytes.subarray(4)));
  return bytes;
}

export function unpackArrays(bytes: Buffer, what: string): { arrays: Arrays; note: unknown } {
  const corrupt = new Failure('corrupt', `${what} cannot be read: the file is corrupt`);
  if (bytes.length < PREFIX_BYTES || bytes.readUInt32LE() !== crc32(bytes.subarray(4))) throw corrupt;
  let offset = PREFIX_BYTES + bytes.readUInt32LE(4);
  const header = JSON.parse(bytes.toString('utf8', PREFIX_BYTES, offset)) as Header;
  checkFormatVersion(what, header.formatVersion, ARRAY_FORMAT_VERSION);
  const arrays: Arrays = new Map();
  for (const { name, shape } of header.arrays) {
    const end =
      offset + shape.reduce((product, size) => product * size, header.precision === 'float32' ? 4 : 2);
    if (end > bytes.length) throw corrupt;
    arrays.set(name, { shape, values: toValues(bytes.subarray(offset, end), header.precision) });
    offset = end;
  }
  return { arrays, note: header.note };
}
