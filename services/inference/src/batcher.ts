import { Failure } from '@faultline/errors';

interface Waiting<Item, Result> {
  items: Item[];
  signal: AbortSignal;
  resolve(results: Result[]): void;
  reject(error: unknown): void;
}

/** Long batches pause now and then. This many may take turns, so that one huge request does not hold up the rest. */
const MAX_RUNNING_BATCHES = 4;

/**
 * Joins the requests that are waiting for the same runner into one batch. It never waits for more to arrive:
 * those that came in while the last batch ran make the next one.
 */
export class Batcher<Runner, Item, Result> {
  private readonly queues = new Map<Runner, Waiting<Item, Result>[]>();
  private running = 0;
  private scheduled = false;
  /** Items that are waiting or being worked on. */
  load = 0;

  constructor(
    private readonly limits: { maxBatch: number; maxQueue: number },
    private readonly run: (runner: Runner, items: Item[]) => Promise<Result[]>,
  ) {}

  async submit(runner: Runner, items: Item[], signal: AbortSignal): Promise<Result[]> {
    if (this.load + items.length > this.limits.maxQueue) {
      throw new Failure(
        'busy',
        `the queue is full (${this.load} of ${this.limits.maxQueue} records): try again shortly`,
      );
    }
    this.load += items.length;
    try {
      return await new Promise((resolve, reject) => {
        this.queues.set(runner, [...(this.queues.get(runner) ?? []), { items, signal, resolve, reject }]);
        this.schedule();
      });
    } finally {
      this.load -= items.length;
    }
  }

  private schedule(): void {
    if (this.scheduled || this.running >= MAX_RUNNING_BATCHES || this.queues.size === 0) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      void this.runNext();
    });
  }

  private async runNext(): Promise<void> {
    const [[runner, queue]] = this.queues;
    const batch: Waiting<Item, Result>[] = [];
    for (let size = 0; queue.length > 0 && size < this.limits.maxBatch;) {
      const [next] = queue.splice(0, 1);
      if (next.signal.aborted) next.reject(next.signal.reason);
      else {
        batch.push(next);
        size += next.items.length;
      }
    }
    // To the back of the line, so that runners take turns.
    this.queues.delete(runner);
    if (queue.length > 0) this.queues.set(runner, queue);
    this.running++;
    this.schedule();
    try {
      const results =
        batch.length > 0
          ? await this.run(
              runner,
              batch.flatMap(({ items }) => items),
            )
          : [];
      for (const { items, resolve } of batch) resolve(results.splice(0, items.length));
    } catch (error) {
      for (const { reject } of batch) reject(error);
    } finally {
      this.running--;
      this.schedule();
    }
  }
}
