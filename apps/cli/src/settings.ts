import { readSettings, type Settings } from '@faultline/platform';
import { warn } from './terminal/output';

export function settingsOf(
  { home, backend }: { home?: string; backend?: string },
  more: Parameters<typeof readSettings>[0] = {},
): Settings {
  return readSettings({ home, backend, ...more }, process.env, warn);
}
