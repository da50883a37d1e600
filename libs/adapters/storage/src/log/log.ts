import { Failure, InputError } from '@faultline/errors';

/** Ordered topics of messages. A retry may append a message twice, so readers must tolerate repeats. */
export interface Log {
  /** For people: the kind and the place. */
  readonly location: string;
  /** Does nothing if the topic exists. */
  createTopic(topic: string): Promise<void>;
  deleteTopic(topic: string): Promise<void>;
  /** Returns the message's offset. */
  append(topic: string, message: Buffer): Promise<number>;
  /** The messages from offset `first` to `last`, both included. Fails as `not-found` if any is gone. */
  read(topic: string, first: number, last: number): AsyncIterable<Buffer>;
  /**
   * Uses the topic as a queue: offers waiting messages to `accept`, until it returns a value or the signal
   * ends the wait. Callers share the messages. One that `accept` has returned from comes again only after a fault.
   */
  take<T>(
    topic: string,
    accept: (message: Buffer) => Promise<T | undefined>,
    signal: AbortSignal,
  ): Promise<T | undefined>;
  /** Rejects, naming the cause, if the log cannot be used now. */
  check(): Promise<void>;
  close(): Promise<void>;
}

export function checkTopic(topic: string): string {
  if (/^\w[\w.-]{0,150}$/.test(topic)) return topic;
  throw new InputError(`${JSON.stringify(topic)} is not a valid topic name`);
}

export function messagesGone(topic: string): Failure {
  return new Failure('not-found', `messages of topic ${topic} have expired or were deleted`);
}
