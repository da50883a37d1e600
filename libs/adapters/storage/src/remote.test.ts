import { expect, it, vi } from 'vitest';
import { Remote } from './remote';

function failing(times: number, message = 'down') {
  return vi.fn(async () => (times-- > 0 ? Promise.reject(new Error(message)) : 'done'));
}
const remoteOf = (outageSeconds: number, warn = vi.fn()) =>
  new Remote('S3', { outageSeconds, warn }, (error) => String(error).includes('password'));

it('waits out an outage, and warns of it once', async () => {
  const warn = vi.fn();
  expect(await remoteOf(60, warn).patiently(failing(3))).toBe('done');
  expect(warn.mock.calls).toEqual([['S3 is not available: down; trying again for up to 60 s']]);
});

it('does not wait on a refusal, past its patience, or once it is closed', async () => {
  await expect(remoteOf(60).patiently(failing(1, 'wrong password'))).rejects.toThrow(
    'S3 refused: wrong password',
  );
  await expect(remoteOf(0).patiently(failing(1))).rejects.toMatchObject({ kind: 'unavailable' });
  const [remote, call] = [remoteOf(60), failing(1)];
  const waiting = remote.patiently(call);
  setTimeout(() => remote.close(), 10);
  await expect(waiting).rejects.toMatchObject({ kind: 'unavailable' });
  expect(call).toHaveBeenCalledOnce();
});
