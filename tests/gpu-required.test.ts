import { temporaryFolder } from '@faultline/testing';
import { expect, it } from 'vitest';
import { createCli } from './support/cli';
import { plantedSplits, SMALL_MODEL_FLAGS } from './support/rows';

const cli = createCli({ FAULTLINE_DEVICE: 'gpu', FAULTLINE_BACKEND: 'auto', CUDA_VISIBLE_DEVICES: '-1' });

it.each([
  ['whichever back end is installed', {}, /finds no GPU|is not installed/],
  ['without TensorFlow', { FAULTLINE_NATIVE_DIR: temporaryFolder() }, /is not installed in/],
])('a trainer that was asked for a GPU and has none does not start: %s', async (_, env, why) => {
  const { code, stderr } = await cli.run(['serve', 'trainer', '--port', '0'], { env });
  expect(code).toBeGreaterThan(0);
  expect(stderr).toContain('FAULTLINE_DEVICE is gpu, but');
  expect(stderr).toMatch(why);
});

it('nor does a command train without one', async () => {
  const args = ['run', '--name', 'mine', ...plantedSplits(temporaryFolder()), ...SMALL_MODEL_FLAGS];
  const { code, stderr } = await cli.run(args, { env: { FAULTLINE_BACKEND: 'wasm' } });
  expect(code).toBeGreaterThan(0);
  expect(stderr).toContain('FAULTLINE_DEVICE is gpu, but the back end is WebAssembly');
});
