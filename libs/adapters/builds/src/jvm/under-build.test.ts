import { expect, it } from 'vitest';
import { joinWithReports } from './under-build';

const recorded = (method: string, outcome: string) => ({
  className: 'T',
  method,
  outcome,
  sites: [1],
  visits: new Map(),
});
const failed = (method?: string) => ({
  className: 'T',
  method,
  outcome: 'failed',
  failure: 'Error: no\n\tat T.a(T.java:3)',
});

it("takes outcomes from the build's reports, and tells invocations apart by which threw", () => {
  const joined = joinWithReports(
    [
      recorded('many', 'passed'),
      recorded('many', 'failed'),
      recorded('expectsToThrow', 'failed'),
      recorded('failsInTearDown', 'passed'),
    ],
    [failed('many'), failed('failsInTearDown'), failed()],
  );
  expect(joined.map(({ method, outcome }) => `${method} ${outcome}`)).toEqual([
    'many passed',
    'many failed',
    'expectsToThrow passed',
    'failsInTearDown failed',
    'undefined failed',
  ]);
  expect(joined[1]).toMatchObject({ message: 'Error: no', frames: '\n\tat T.a(T.java:3)' });
});
