import { EventEmitter, on } from 'node:events';
import { availableParallelism } from 'node:os';
import { Failure } from '@faultline/errors';
import { FairQueue } from '../fair-queue';
import type { Resource } from './messages';
import { WorkerProcess } from './worker-process';

export interface PoolOptions {
  /** A script that calls `serveTasks`. */
  path: string;
  /** How many tasks of one size run at once. One a core unless given. */
  width?: number;
  /** Keeps a worker ready for small tasks, as a server must. */
  hasSpare?: boolean;
  /** Waiting tasks that need one resource are joined, up to this many items. */
  maxBatch?: number;
  onBatch?: (items: number) => void;
}

export interface TaskOptions {
  /** About as much work as scoring this many characters of source. */
  cost: number;
  resource?: Resource;
  caller?: string;
  /** Stops the work, wherever it is. */
  signal?: AbortSignal;
}

interface Task extends TaskOptions {
  caller: string;
  items: unknown[];
  onStep?: (step: unknown) => void;
  /** It reports steps, or was in a batch that failed, which may have been another's fault. */
  mustRunAlone?: boolean;
  onAbort?: () => void;
  resolve(results: unknown[]): void;
  reject(error: unknown): void;
}

interface Lane {
  maxCost: number;
  queue: FairQueue<Task>;
  running: number;
}

export const SMALL_COST = 2 ** 15;
const LANE_COSTS = [SMALL_COST, 2 ** 18, Infinity];
const IDLE_MS = 60_000;
/** Work that ends within this time costs less than a new worker does. */
const GRACE_MS = 200;

/** Runs tasks in child processes. Each size of task has a lane of its own, so none waits behind a much larger one. */
export class WorkerPool<Item, Result> {
  private readonly lanes = LANE_COSTS.map((maxCost): Lane => ({
    maxCost,
    queue: new FairQueue(),
    running: 0,
  }));
  private readonly workers = new Set<WorkerProcess>();
  /** The one that worked last comes last, and is taken first. */
  private idle: { worker: WorkerProcess; since: number }[] = [];
  private readonly width: number;
  private readonly trimming = setInterval(() => this.trim(), IDLE_MS).unref();
  private warmWith?: Resource;
  private isStarting = false;
  private isStopped = false;

  constructor(private readonly options: PoolOptions) {
    this.width = options.width ?? availableParallelism();
  }

  /** One result for each item. */
  run(items: Item[], options: TaskOptions): Promise<Result[]> {
    return this.submit(items, options);
  }

  /** The steps that the worker reports for one item, as they come. Leaving early stops the work. */
  async *stream<Step>(item: Item, options: TaskOptions): AsyncGenerator<Step> {
    const [events, left] = [new EventEmitter(), new AbortController()];
    const steps = on(events, 'step', { close: ['end'] });
    const signal = AbortSignal.any([left.signal, ...(options.signal ? [options.signal] : [])]);
    const work = this.submit([item], { ...options, signal }, (step) => events.emit('step', step));
    const end = (): boolean => events.emit('end');
    work.then(end, end);
    try {
      for await (const [step] of steps) yield step as Step;
      await work;
    } finally {
      left.abort();
    }
  }

  private submit(items: Item[], options: TaskOptions, onStep?: Task['onStep']): Promise<Result[]> {
    const { signal, cost, caller = '' } = options;
    const lane = this.lanes.find(({ maxCost }) => cost <= maxCost) ?? this.lanes[0];
    let leave: () => void;
    return new Promise<unknown[]>((resolve, reject) => {
      const task: Task = {
        ...options,
        caller,
        items,
        onStep,
        mustRunAlone: Boolean(onStep),
        resolve,
        reject,
      };
      leave = () => {
        lane.queue.remove(task);
        task.onAbort?.();
        reject(new Failure('cancelled', 'the work was cancelled'));
      };
      if (signal?.aborted || this.isStopped) return leave();
      signal?.addEventListener('abort', leave);
      lane.queue.add(task);
      // Tasks that arrive together can then share a batch.
      setImmediate(() => this.dispatch());
    }).finally(() => signal?.removeEventListener('abort', leave)) as Promise<Result[]>;
  }

  /** Starts the spare worker. From now on, new workers load this resource before their first task. */
  warm(resource?: Resource): void {
    this.warmWith = resource;
    this.dispatch();
  }

  /** Frees a resource that no task needs any more. */
  drop(key: string): void {
    if (this.warmWith?.key === key) this.warmWith = undefined;
    for (const worker of this.workers) worker.drop(key);
  }

  stop(): void {
    this.isStopped = true;
    clearInterval(this.trimming);
    for (const worker of this.workers) worker.kill();
    this.rejectWaiting(new Failure('cancelled', 'the work was cancelled'));
  }

  private dispatch(): void {
    if (this.isStopped) return;
    for (const { worker } of this.idle) if (!worker.isAlive) this.workers.delete(worker);
    this.idle = this.idle.filter(({ worker }) => worker.isAlive);
    const [small] = this.lanes;
    const spares = (): number => (this.options.hasSpare && small.running === 0 ? 1 : 0);
    const wantsWorker = ({ queue, running }: Lane): boolean =>
      running < this.width && queue.peek() !== undefined;
    for (const lane of this.lanes) {
      while (wantsWorker(lane) && this.idle.length > (lane === small ? 0 : spares())) {
        const [{ worker }] = this.idle.splice(-1);
        void this.runBatch(lane, this.takeBatch(lane), worker);
      }
    }
    if (!this.isStarting && (this.lanes.some(wantsWorker) || this.idle.length < spares()))
      void this.startWorker();
  }

  private takeBatch({ queue }: Lane): Task[] {
    const batch: Task[] = [];
    let [cost, items] = [0, 0];
    for (let next = queue.peek(); next; next = queue.peek()) {
      const [first = next] = batch;
      const mayJoin =
        !first.mustRunAlone &&
        !next.mustRunAlone &&
        next.resource?.key === first.resource?.key &&
        cost + next.cost <= SMALL_COST &&
        items < (this.options.maxBatch ?? 1);
      if (batch.length > 0 && !mayJoin) break;
      queue.remove(next);
      batch.push(next);
      [cost, items] = [cost + next.cost, items + next.items.length];
    }
    return batch;
  }

  private async runBatch(lane: Lane, batch: Task[], worker: WorkerProcess): Promise<void> {
    const items = batch.flatMap((task) => task.items);
    if (items.length > 0) this.options.onBatch?.(items.length);
    let [wanted, timer] = [batch.length, undefined as NodeJS.Timeout | undefined];
    for (const task of batch) {
      task.onAbort = () => {
        if (--wanted > 0) return;
        worker.interrupt();
        timer = setTimeout(() => worker.kill(), GRACE_MS);
      };
    }
    lane.running++;
    try {
      const results = await worker.run(items, batch[0].resource, batch[0].onStep);
      for (const task of batch) task.resolve(results.splice(0, task.items.length));
    } catch (error) {
      for (const task of batch) {
        task.mustRunAlone = true;
        if (batch.length === 1 || task.signal?.aborted || this.isStopped) task.reject(error);
        else lane.queue.add(task);
      }
    } finally {
      for (const task of batch) task.onAbort = undefined;
      clearTimeout(timer);
      lane.running--;
      this.idle.push({ worker, since: Date.now() });
      this.dispatch();
    }
  }

  /** One at a time: workers that start together are all late. */
  private async startWorker(): Promise<void> {
    const worker = new WorkerProcess(this.options.path);
    this.workers.add(worker);
    this.isStarting = true;
    const failure = await worker.run([], this.warmWith).then(
      () => undefined,
      (error: unknown) => error,
    );
    this.isStarting = false;
    if (worker.isAlive) {
      this.idle.push({ worker, since: Date.now() });
      return this.dispatch();
    }
    this.workers.delete(worker);
    // Starting another at once could go on for ever. The next task tries again.
    this.rejectWaiting(failure);
  }

  private rejectWaiting(error: unknown): void {
    for (const { queue } of this.lanes) {
      for (let task = queue.peek(); task; task = queue.peek()) {
        queue.remove(task);
        task.reject(error);
      }
    }
  }

  private trim(): void {
    for (const { worker, since } of this.idle.slice(0, -1)) if (Date.now() - since > IDLE_MS) worker.kill();
  }
}
