/** What went wrong, as far as a caller must tell cases apart. Decides the exit code and the gRPC status. */
export type FailureKind =
  | 'input'
  | 'not-found'
  | 'conflict'
  | 'corrupt'
  | 'unavailable'
  | 'busy'
  | 'denied'
  | 'timeout'
  | 'cancelled'
  | 'internal';

/** An error whose message is written for the user, and is shown without a stack trace. */
export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = 'Failure';
  }
}

/** The user's data, settings or arguments are at fault. */
export class InputError extends Failure {
  constructor(message: string, options?: ErrorOptions) {
    super('input', message, options);
    this.name = 'InputError';
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

export function kindOf(error: unknown): FailureKind {
  if (error instanceof Failure) return error.kind;
  return error instanceof Error && error.name === 'AbortError' ? 'cancelled' : 'internal';
}
