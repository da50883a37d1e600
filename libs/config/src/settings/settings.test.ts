import { expect, it, vi } from 'vitest';
import { readSettings } from './settings';

it('takes a flag over a variable over the default, and warns of a misspelt variable', () => {
  const warn = vi.fn();
  const variables = { FAULTLINE_PORT: '1', FAULTLINE_MAX_BATCH: '2', FAULTLINE_PROT: '3' };
  expect(readSettings({ port: 4 }, variables, warn)).toMatchObject({ port: 4, maxBatch: 2, backend: 'auto' });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('FAULTLINE_PROT')]]);
});

it.each([
  [{ FAULTLINE_PORT: 'http' }, 'FAULTLINE_PORT cannot be "http"'],
  [{ FAULTLINE_TOKEN: 'two words' }, 'FAULTLINE_TOKEN cannot be that value'],
  [{ FAULTLINE_S3_BUCKET: 'mine' }, 'FAULTLINE_S3_ENDPOINT is not'],
])('refuses %j', (variables, message) => {
  expect(() => readSettings({}, variables)).toThrow(message);
});
