import type { FailureKind } from '@faultline/errors';

/** Something large that many tasks need, such as a model. A worker is sent it once, and keeps it until it is dropped. */
export interface Resource<Value = unknown> {
  key: string;
  value: Value;
}

export type ToWorker =
  { items: unknown[]; key?: string; value?: unknown } | { drop: string } | { interrupt: true };

export type FromWorker = { results: unknown[] } | { failure: { kind: FailureKind; message: string } };

/** Sent by a task that is not over yet. */
export interface StepMessage {
  step: unknown;
}
