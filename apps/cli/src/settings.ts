import { readSettings, type Settings } from '@faultline/config';
import { connectStorage, type Storage } from '@faultline/storage';
import { warn } from './terminal/output';

export function settingsOf(
  { home, backend }: { home?: string; backend?: string },
  more: Parameters<typeof readSettings>[0] = {},
): Settings {
  return readSettings({ home, backend, ...more }, process.env, warn);
}

export function storageOf(options: { home?: string }): Promise<Storage> {
  return connectStorage(settingsOf(options), warn);
}
