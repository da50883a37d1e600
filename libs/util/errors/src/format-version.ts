import { Failure } from './failure';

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
