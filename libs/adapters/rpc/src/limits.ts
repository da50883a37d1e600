import { BinaryReader } from '@bufbuild/protobuf/wire';
import { InputError } from '@faultline/errors';
import type { ServiceDefinition } from '@grpc/grpc-js';

/** Refused from its length prefix, before the message is read. */
export const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;
/** An empty row takes two bytes on the wire, and fifty times that once decoded. */
const MAX_FIELDS = 500_000;

function hasTooManyFields(bytes: Buffer): boolean {
  if (bytes.length <= 2 * MAX_FIELDS) return false;
  const reader = new BinaryReader(bytes);
  let fields = 0;
  for (; reader.pos < reader.len && fields <= MAX_FIELDS; fields++) reader.skip(reader.tag()[1]);
  return fields > MAX_FIELDS;
}

/** A request that is not to be decoded arrives as an error. Thrown here, it would count as the server's fault. */
export function withDecodingLimit(definition: ServiceDefinition): ServiceDefinition {
  const limited = Object.entries(definition).map(([name, method]): [string, typeof method] => {
    const requestDeserialize = (bytes: Buffer): unknown =>
      hasTooManyFields(bytes)
        ? new InputError(`a message holds at most ${MAX_FIELDS} records or other items`)
        : method.requestDeserialize(bytes);
    return [name, { ...method, requestDeserialize }];
  });
  return Object.fromEntries(limited);
}

export function unlessRefused<Request>(request: Request): Request {
  if (request instanceof InputError) throw request;
  return request;
}
