import { join } from 'node:path';
import { FolderLog } from './log/folder-log';
import type { Log } from './log/log';
import type { Settings } from './settings';
import { FolderStore } from './store/folder-store';
import type { Store } from './store/store';

export interface Storage {
  log: Log;
  store: Store;
}

/** The one place that knows which kind of log and store is in use. Nothing connects until it is used. */
export async function connectStorage(settings: Settings): Promise<Storage> {
  return {
    log: new FolderLog(join(settings.home, 'log')),
    store: new FolderStore(join(settings.home, 'store')),
  };
}

/** Work that has begun waits out an outage. Call this first, so that new work is refused at once instead. */
export async function checkStorage({ log, store }: Storage): Promise<void> {
  await Promise.all([store.check(), log.check()]);
}
