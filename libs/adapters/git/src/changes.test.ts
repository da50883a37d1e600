import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseChanges } from './changes';
import { diffLines } from './line-diff';

const RUNS = Number(process.env.FUZZ_RUNS ?? 300);

async function parse(fields: string[]) {
  const items = [];
  for await (const item of parseChanges(
    (async function* () {
      yield* fields;
    })(),
  ))
    items.push(item);
  return items;
}

it('reads any paths, even those that look like headers or commits', async () => {
  const path = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1 }),
    fc.constantFrom(':100644 100644 a b M', 'a'.repeat(40), '\n'),
  );
  const change = fc.record({ status: fc.constantFrom('A', 'M', 'D', 'R'), oldPath: path, path });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(change, fc.constant('c'.repeat(40)))), async (items) => {
      const fields = items.flatMap((item) =>
        typeof item === 'string'
          ? [item]
          : item.status === 'R'
            ? [':100644 100644 a1 b2 R087', item.oldPath, item.path]
            : [`:100644 100755 a1 b2 ${item.status}`, item.path],
      );
      const expected = items.map((item) =>
        typeof item === 'string'
          ? item
          : {
              ...item,
              oldPath: item.status === 'R' ? item.oldPath : item.path,
              oldBlob: 'a1',
              newBlob: 'b2',
              isRegularFile: true,
            },
      );
      expect(await parse(fields)).toEqual(expected);
    }),
    { seed: 8, numRuns: RUNS },
  );
});

it('does not pass over output that was cut short', async () => {
  await expect(parse([':100644 100644 a1 b2 R100', 'old'])).rejects.toThrow('middle of a change');
});

it('leaves the same lines on both sides once its hunks are taken out', () => {
  const lines = fc.array(fc.constantFrom('a', 'b', 'c'), { maxLength: 12 });
  fc.assert(
    fc.property(lines, lines, (before, after) => {
      const hunks = diffLines(before, after);
      const without = (all: string[], side: string) =>
        all.filter((_, index) => !hunks.some((hunk) => hunk[side].includes(index)));
      expect(without(before, 'removed')).toEqual(without(after, 'added'));
    }),
    { seed: 9, numRuns: RUNS },
  );
});
