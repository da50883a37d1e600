import { DataRecord } from '@faultline/proto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { endingOf } from './identity';

const endingOfFile = (source) => endingOf(DataRecord.create({ file: { source } }));

it('gives code one ending, whatever its white space', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.string(), fc.nat(300)), { maxLength: 30 }), (parts) => {
      const spaced = parts.map(([text, spaces]) => text + ' \n'.repeat(spaces)).join('');
      const tight = parts.map(([text]) => text).join('');
      expect(endingOfFile(spaced)).toBe(endingOfFile(tight));
      expect(endingOfFile(`${spaced}é`)).not.toBe(endingOfFile(tight));
    }),
    { seed: 1 },
  );
});
