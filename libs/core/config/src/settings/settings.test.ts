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

it.each(
  'TOKEN TLS_CERT TLS_KEY TLS_CLIENT_CA KAFKA_USERNAME KAFKA_PASSWORD KAFKA_CERT KAFKA_KEY S3_ACCESS_KEY S3_SECRET_KEY S3_SESSION_TOKEN'.split(
    ' ',
  ),
)('refuses an empty FAULTLINE_%s', (name) => {
  for (const blank of ['', ' \t\n'])
    expect(() => readSettings({}, { [`FAULTLINE_${name}`]: blank })).toThrow(`FAULTLINE_${name} is empty`);
});

it('takes any other empty variable as unset', () => {
  expect(readSettings({}, { FAULTLINE_PORT: '', FAULTLINE_S3_ENDPOINT: '' }).port).toBe(50_051);
});
