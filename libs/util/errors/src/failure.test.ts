import { expect, it } from 'vitest';
import { InputError, kindOf, messageOf } from './failure';
import { checkFormatVersion } from './format-version';

it("tells a user's fault and a cancellation from our own fault", () => {
  const errors = [new InputError('x'), AbortSignal.abort().reason, new TypeError('x'), 'x'];
  expect(errors.map(kindOf)).toEqual(['input', 'cancelled', 'internal', 'internal']);
});

it('finds the words of a failed connection, which Node wraps without any', () => {
  expect(messageOf(new AggregateError([new Error('refused')], ''))).toBe('refused');
});

it('opens older formats, and refuses newer ones and none', () => {
  expect(() => checkFormatVersion('it', 1, 2)).not.toThrow();
  expect(() => checkFormatVersion('it', 3, 2)).toThrow('upgrade Faultline');
  expect(() => checkFormatVersion('it', undefined, 2)).toThrow('no format version');
});
