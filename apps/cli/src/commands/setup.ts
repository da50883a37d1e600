import { installNative, type SetupRoute, useBackend } from '@faultline/network';
import type { CommonOptions } from '../program/options';
import { settingsOf } from '../settings';
import { note, printResult } from '../terminal/output';

export async function setup(
  options: CommonOptions & { route: SetupRoute | 'auto'; force?: boolean },
): Promise<void> {
  const settings = settingsOf(options);
  if (options.force || (await useBackend({ ...settings, backend: 'auto' })).name !== 'native') {
    await installNative(
      settings.nativeDir,
      options.route === 'auto' ? ['download', 'wheel'] : [options.route],
      note,
    );
  }
  const backend = await useBackend({ ...settings, backend: 'native' });
  await printResult(
    options.format,
    { backend },
    () => `The native back end works (${backend.device}): ${backend.reason}`,
  );
}
