/** Lets a few pieces of work run at once. Of those that wait, callers with the least running go first. */
export class Turns {
  private readonly running: string[] = [];
  private readonly waiting = new Set<{ caller: string; start: () => void }>();

  constructor(private readonly width: number) {}

  async take<Result>(caller: string, signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    signal.throwIfAborted();
    await new Promise<void>((start, reject) => {
      const waiter = { caller, start };
      signal.addEventListener('abort', () => this.waiting.delete(waiter) && reject(signal.reason as Error));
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
    const shareOf = (caller: string): number => this.running.filter((each) => each === caller).length;
    const [next] = [...this.waiting].sort((a, b) => shareOf(a.caller) - shareOf(b.caller));
    if (!next || this.running.length >= this.width) return;
    this.waiting.delete(next);
    this.running.push(next.caller);
    next.start();
  }
}
