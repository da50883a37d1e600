import fc from 'fast-check';
import { expect, it } from 'vitest';
import { trimmed } from './pool';

const tokens = fc.array(fc.constantFrom('a', 'b', '('), { maxLength: 7 });
const applied = (line, { from, to, inserted }) => line.toSpliced(from, to - from, ...inserted);

it('gives edits with one effect one form, and keeps the effect', () => {
  const property = fc.property(tokens, tokens, tokens, tokens, (head, removed, inserted, tail) => {
    const line = [...head, ...removed, ...tail];
    const edit = { from: head.length, to: head.length + removed.length, inserted };
    const least = trimmed(line, edit);
    expect(least ? applied(line, least) : line).toEqual(applied(line, edit));
    expect(least).toEqual(trimmed(line, { from: 0, to: line.length, inserted: applied(line, edit) }));
    expect(least === undefined).toBe(removed.join() === inserted.join());
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
