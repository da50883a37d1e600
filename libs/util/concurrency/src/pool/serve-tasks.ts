import { setImmediate as pause } from 'node:timers/promises';
import { Failure, kindOf, messageOf } from '@faultline/errors';
import type { FromWorker, StepMessage, ToWorker } from './messages';

export interface TaskHandler<Item, Result, Value, Loaded> {
  load?(value: Value): Promise<Loaded> | Loaded;
  unload?(loaded: Loaded): void;
  /** One result for each item. `report` sends a step to the pool's `stream`, and rejects once its caller has left. */
  run(items: Item[], loaded: Loaded, report: (step: unknown) => Promise<void>): Promise<Result[]> | Result[];
}

/** The whole `main` of a pool's worker. */
export function serveTasks<Item, Result, Value = never, Loaded = undefined>(
  handler: TaskHandler<Item, Result, Value, Loaded>,
): void {
  const resources = new Map<string | undefined, Loaded | undefined>();
  let isInterrupted = false;
  async function report(step: unknown): Promise<void> {
    await new Promise((sent) => process.send?.({ step } satisfies StepMessage, undefined, undefined, sent));
    await pause();
    if (isInterrupted) throw new Failure('cancelled', 'the work was cancelled');
  }
  async function handle(message: Exclude<ToWorker, { interrupt: true }>): Promise<FromWorker | undefined> {
    if ('drop' in message) {
      const loaded = resources.get(message.drop);
      if (resources.delete(message.drop)) handler.unload?.(loaded as Loaded);
      return undefined;
    }
    const { items, key, value } = message;
    try {
      if (value !== undefined && !resources.has(key))
        resources.set(key, await handler.load?.(value as Value));
      return {
        results:
          items.length > 0 ? await handler.run(items as Item[], resources.get(key) as Loaded, report) : [],
      };
    } catch (error) {
      return { failure: { kind: kindOf(error), message: messageOf(error) } };
    }
  }
  let last = Promise.resolve();
  process.on('message', (message: ToWorker) => {
    if ('interrupt' in message) return void (isInterrupted = true);
    if ('items' in message) isInterrupted = false;
    last = last.then(async () => {
      const reply = await handle(message);
      // If the parent has gone, so does this process.
      if (reply) process.send?.(reply, undefined, undefined, () => undefined);
    });
  });
  process.on('disconnect', () => process.exit());
  // A terminal signals the whole group, and the parent may want its calls finished first.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
}
