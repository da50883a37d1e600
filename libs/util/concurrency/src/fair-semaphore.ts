import { FairQueue } from './fair-queue';

/** Lets a few pieces of work run at once. Of those that wait, callers with the least running go first. */
export class FairSemaphore {
  private readonly running: string[] = [];
  private readonly waiting = new FairQueue<{ caller: string; start: () => void }>(
    (caller) => this.running.filter((each) => each === caller).length,
  );

  constructor(private readonly width: number) {}

  async run<Result>(
    caller: string,
    signal: AbortSignal | undefined,
    work: () => Promise<Result>,
  ): Promise<Result> {
    signal?.throwIfAborted();
    await new Promise<void>((resolve, reject) => {
      const waiter = {
        caller,
        start(): void {
          signal?.removeEventListener('abort', abort);
          resolve();
        },
      };
      const abort = (): void => void (this.waiting.remove(waiter) && reject(signal?.reason as Error));
      signal?.addEventListener('abort', abort);
      this.waiting.add(waiter);
      this.startNext();
    });
    try {
      return await work();
    } finally {
      this.running.splice(this.running.indexOf(caller), 1);
      this.startNext();
    }
  }

  private startNext(): void {
    const next = this.waiting.peek();
    if (!next || this.running.length >= this.width) return;
    this.waiting.remove(next);
    this.running.push(next.caller);
    next.start();
  }
}
