import { join } from 'node:path';
import type { Settings } from '@faultline/config';
import { FolderLog } from './log/folder-log';
import type { Log } from './log/log';
import { FolderStore } from './store/folder-store';
import type { Store } from './store/store';

export interface Storage {
  log: Log;
  store: Store;
}

/** The one place that knows which kind of log and store is in use. Nothing connects until it is used. */
export async function connectStorage(
  settings: Settings,
  warn: (message: string) => void = () => undefined,
): Promise<Storage> {
  const { kafkaBrokers, s3Endpoint, home, outageSeconds } = settings;
  const patience = { outageSeconds, warn };
  return {
    log: kafkaBrokers
      ? new (await import('./log/kafka-log')).KafkaLog(kafkaBrokers, settings, patience)
      : new FolderLog(join(home, 'log')),
    store: s3Endpoint
      ? new (await import('./store/s3-store')).S3Store(s3Endpoint, settings, patience)
      : new FolderStore(join(home, 'store')),
  };
}

/** Work that has begun waits out an outage. Call this first, so that new work is refused at once instead. */
export async function checkStorage({ log, store }: Storage): Promise<void> {
  await Promise.all([store.check(), log.check()]);
}
