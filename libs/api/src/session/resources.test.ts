import { expect, it } from 'vitest';
import { Resources } from './resources';

it('opens each once, and closes the newest first even if one fails', async () => {
  const [resources, log] = [new Resources(), []];
  const keep = (name) =>
    resources.keep(
      [name],
      () => log.push(`open ${name}`),
      () => (name === 'bad' ? Promise.reject(new Error('stuck')) : log.push(`close ${name}`)),
    );
  await Promise.all(['a', 'a', 'bad', 'b'].map(keep));
  await resources.drop(['b']);
  await keep('b');
  await expect(resources.close()).rejects.toThrow('stuck');
  expect(log).toEqual(['open a', 'open bad', 'open b', 'close b', 'open b', 'close b', 'close a']);
  await expect(keep('c')).rejects.toThrow(/closed/);
});
