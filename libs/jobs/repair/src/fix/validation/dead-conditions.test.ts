import { ProbeSites } from '@faultline/builds';
import { expect, it } from 'vitest';
import { deadConditionsOf } from './disturbance';

const sites = new ProbeSites();
/** A test that took these outcomes, each `LINE:JUMP:OUTCOME`. */
const ran = (...outcomes: string[]) => ({ sites: outcomes.map((each) => sites.idOf(`main:A.java:${each}`)) });
const edits = new Map([['A.java', [{ line: 5, remove: 1, insert: ['changed'] }]]]);

it('counts the conditions that a patch makes go one way, on its own lines alone', () => {
  const before = [ran('5:1:0', '9:1:0'), ran('5:1:1', '9:1:1')];
  expect(deadConditionsOf(sites, edits, before, [ran('5:1:0', '9:1:0'), ran('5:1:0', '9:1:0')])).toBe(1);
  expect(deadConditionsOf(sites, edits, before, [ran('5:1:0', '9:1:0'), ran('5:1:1', '9:1:0')])).toBe(0);
  expect(deadConditionsOf(sites, edits, [ran('5:1:1')], [ran('5:1:0')])).toBe(0);
});
