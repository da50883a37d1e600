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

/** The `code` of a system or library error, such as ENOENT. */
export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ELOOP: 'symbolic link loop',
};

export function describeFileError(error: unknown): string {
  return FILE_PROBLEMS[String(codeOf(error))] ?? messageOf(error);
}

/** Stored data must say which format it has, so that an older release refuses what it cannot read. */
export function checkFormatVersion(what: string, found: unknown, newestKnown: number): void {
  if (typeof found !== 'number' || found < 1) throw new Failure('corrupt', `${what} has no format version`);
  if (found > newestKnown) {
    throw new Failure(
      'conflict',
      `${what} has format version ${found}, and this release reads up to ${newestKnown}: upgrade Faultline`,
    );
  }
}
