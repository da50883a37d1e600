import { kindOf, messageOf } from '@faultline/errors';
import type { FromWorker, ToWorker } from './messages';

export interface TaskHandler<Item, Result, Value, Loaded> {
  load?(value: Value): Promise<Loaded> | Loaded;
  unload?(loaded: Loaded): void;
  /** One result for each item. */
  run(items: Item[], loaded: Loaded): Promise<Result[]> | Result[];
}

/** The whole `main` of a pool's worker. */
export function serveTasks<Item, Result, Value = never, Loaded = undefined>(
  handler: TaskHandler<Item, Result, Value, Loaded>,
): void {
  const resources = new Map<string | undefined, Loaded | undefined>();
  async function handle(message: ToWorker): Promise<FromWorker | undefined> {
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
        results: items.length > 0 ? await handler.run(items as Item[], resources.get(key) as Loaded) : [],
      };
    } catch (error) {
      return { failure: { kind: kindOf(error), message: messageOf(error) } };
    }
  }
  let last = Promise.resolve();
  process.on('message', (message: ToWorker) => {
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
