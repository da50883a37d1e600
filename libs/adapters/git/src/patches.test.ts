import { createRepository } from '@faultline/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mainLineOf } from './commits';
import { readPatches } from './patches';
import { Repository } from './repository';

it('gives patches that rebuild every version, whatever the names and lines look like', async () => {
  const line = fc.constantFrom('a', 'b', '--a/x', '++b/x', '@@-1+1@@', '\\No', 'diff--git', 'f'.repeat(40));
  const versions = fc.sample(fc.array(line, { minLength: 1, maxLength: 8 }), { seed: 1, numRuns: 30 });
  const path = 'a "b"/é\t.java';
  const { folder, commit } = createRepository();
  for (const [index, lines] of versions.entries())
    commit('edit', { [path]: lines.join('\n') + '\n'.repeat(index % 2) });
  const repository = await Repository.open(folder);
  const [lines, rebuilt] = [[], []];
  for await (const { files } of readPatches(repository, await mainLineOf(repository, 'HEAD'))) {
    for (const file of files) {
      if (file.hunks.length > 0) expect(file.path).toBe(path);
      for (const { start, removed, added } of file.hunks.toReversed())
        expect(lines.splice(start, removed.length, ...added)).toEqual(removed);
    }
    rebuilt.push([...lines]);
  }
  expect(rebuilt).toEqual(versions);
});
