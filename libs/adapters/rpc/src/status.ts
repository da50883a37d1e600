import { Failure, type FailureKind } from '@faultline/errors';
import { status } from '@grpc/grpc-js';

const STATUSES: Record<FailureKind, status> = {
  input: status.INVALID_ARGUMENT,
  'not-found': status.NOT_FOUND,
  conflict: status.FAILED_PRECONDITION,
  corrupt: status.DATA_LOSS,
  unavailable: status.UNAVAILABLE,
  busy: status.RESOURCE_EXHAUSTED,
  denied: status.UNAUTHENTICATED,
  timeout: status.DEADLINE_EXCEEDED,
  cancelled: status.CANCELLED,
  internal: status.INTERNAL,
};

export function statusOfKind(kind: FailureKind): status {
  return STATUSES[kind];
}

export function failureOfStatus(code: status, message: string): Failure {
  const kinds = Object.keys(STATUSES) as FailureKind[];
  return new Failure(kinds.find((kind) => STATUSES[kind] === code) ?? 'internal', message);
}

/** A message over the size limit has the same status, and trying that again would not help. */
const QUEUE_IS_FULL = 'the queue is full';

export const queueIsFull = (detail: string): Failure =>
  new Failure('busy', `${QUEUE_IS_FULL} (${detail}): try again shortly`);

export const isQueueFull = (error: unknown): boolean =>
  error instanceof Failure && error.kind === 'busy' && error.message.startsWith(QUEUE_IS_FULL);
