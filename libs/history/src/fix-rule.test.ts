import { expect, it } from 'vitest';
import { saysFix } from './fix-rule';

it.each(['Fix the parser', 'parser: fixed NPE', 'LANG-1234 reject empty input', 'Closes #12'])(
  'takes "%s" for a fix',
  (message) => expect(saysFix(message)).toBe(true),
);

it.each(['Add a prefix and a fixture to the debugger', 'Use UTF-8 and SHA-256 (#12)', 'Préfix'])(
  'takes "%s" for no fix',
  (message) => expect(saysFix(message)).toBe(false),
);
