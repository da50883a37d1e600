import { Failure, kindOf, messageOf } from '@faultline/errors';
import pRetry from 'p-retry';

const CHECK_TIMEOUT_MS = 5000;
const [FIRST_RETRY_MS, LAST_RETRY_MS] = [100, 2000];

export interface Patience {
  outageSeconds: number;
  warn(message: string): void;
}

export async function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${milliseconds / 1000} s`)), milliseconds);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** How calls to a server that can be down are made, and how their failures are worded. */
export class Remote {
  private isClosed = false;
  private isDown = false;

  /** `isRefusal` picks out the errors that waiting will not mend, such as a wrong password. */
  constructor(
    readonly name: string,
    private readonly patience: Patience,
    private readonly isRefusal: (error: unknown) => boolean = () => false,
  ) {}

  failureOf(cause: unknown): Failure {
    if (cause instanceof Failure) return cause;
    // A client wraps what our own callbacks throw.
    if (cause instanceof Error && cause.cause instanceof Failure) return cause.cause;
    if (this.isRefusal(cause))
      return new Failure('conflict', `${this.name} refused: ${messageOf(cause)}`, { cause });
    return new Failure('unavailable', `${this.name} is not available: ${messageOf(cause)}`, { cause });
  }

  /** One try, with an answer within seconds. */
  async promptly(call: () => Promise<unknown>): Promise<void> {
    await within(CHECK_TIMEOUT_MS, call()).catch((cause: unknown) => Promise.reject(this.failureOf(cause)));
  }

  /** Tries until the outage has lasted too long. The call must be safe to repeat. */
  async patiently<T>(call: () => Promise<T>): Promise<T> {
    const { outageSeconds, warn } = this.patience;
    let giveUpAt: number | undefined;
    const attempt = async (number: number): Promise<T> => {
      try {
        if (number > 1 && this.isClosed) throw new Error('its client was closed during an outage');
        return await call();
      } catch (cause) {
        throw this.failureOf(cause);
      }
    };
    const result = await pRetry(attempt, {
      retries: Infinity,
      minTimeout: FIRST_RETRY_MS,
      maxTimeout: LAST_RETRY_MS,
      shouldRetry: ({ error, attemptNumber }) => {
        // The outage counts from the first failure, however long the call had worked before it.
        giveUpAt ??= Date.now() + outageSeconds * 1000;
        if (kindOf(error) !== 'unavailable' || Date.now() >= giveUpAt || this.isClosed) return false;
        if (!this.isDown && attemptNumber > 1) {
          this.isDown = true;
          warn(`${error.message}; trying again for up to ${outageSeconds} s`);
        }
        return true;
      },
    });
    this.isDown = false;
    return result;
  }

  close(): void {
    this.isClosed = true;
  }
}
