// With --import, prints every module that the process loads. `require` and `import` keep separate lists.
import { writeSync } from 'node:fs';
import { createRequire, register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

export function load(url, context, next) {
  writeSync(2, `${url}\n`);
  return next(url, context);
}

if (isMainThread) {
  register(import.meta.url);
  process.on('exit', () => writeSync(2, Object.keys(createRequire(import.meta.url).cache).join('\n')));
}
