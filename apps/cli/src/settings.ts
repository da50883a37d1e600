import { connectStorage, readSettings, type Settings, type Storage } from '@faultline/platform';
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
