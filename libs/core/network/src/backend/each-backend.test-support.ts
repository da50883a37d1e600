import { readSettings } from '@faultline/config';
import { beforeEach, describe } from 'vitest';
import { useBackend } from './backend';

/** Runs the tests on each back end. CI sets EXPECT_NATIVE, so that there a missing one fails instead of skipping. */
export function onEachBackend(defineTests: () => void): void {
  describe.each(['wasm', 'native'] as const)('on %s', (backend) => {
    beforeEach(async ({ skip }) => {
      const { name } = await useBackend(
        readSettings({ backend: backend === 'native' && !process.env.EXPECT_NATIVE ? 'auto' : backend }),
      );
      skip(name !== backend, 'the native back end is not installed: run "faultline setup"');
    });
    defineTests();
  });
}
